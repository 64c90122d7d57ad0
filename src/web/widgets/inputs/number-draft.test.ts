import { expect, test } from 'bun:test'
import fc from 'fast-check'
import type { NumberType } from '../../../model/types/port-type'
import { readNumber } from '../../../model/units/read-number'
import { textToSend, toNumberDraft, unitInForce, withText, withUnit } from './number-draft'

const LENGTH: NumberType = { kind: 'number', name: 'Length' }

test.each([
  ['12', 'mm', '12 mm', 'mm'],
  [' 1e3 ', 'mm', '1e3 mm', 'mm'],
  ['1 250,5', 'mm', '1 250,5 mm', 'mm'],
  ['3/8', 'in', '3/8 in', 'in'],
  ['12in', 'mm', '12in', 'in'],
  ['12 kN', 'mm', '12 kN', null],
  ['1,250 in', 'mm', '1,250 in', null],
  ['', 'mm', undefined, 'mm'],
])('%p with the picker at %s sends %p and shows %p', (text, unit, sent, shown) => {
  expect([textToSend({ text, unit }, LENGTH), unitInForce({ text, unit }, LENGTH)]).toEqual([sent, shown])
})

test('typing over 12 mm keeps the picker at mm', () => {
  const typed = withText({ text: '', unit: 'm' }, '12 mm', LENGTH)
  expect(textToSend(withText(typed, '14', LENGTH), LENGTH)).toBe('14 mm')
})

test('picking a unit replaces the typed one', () => {
  expect(withUnit({ text: '1 1/2  in ', unit: 'in' }, 'ft')).toEqual({ text: '1 1/2', unit: 'ft' })
})

test('any restored number is sent as exactly that number', () => {
  const types: NumberType[] = [
    LENGTH,
    { kind: 'number', name: 'Angle' },
    { kind: 'number', name: 'Temperature', unit: '°C' },
    { kind: 'number', name: 'Float' },
    { kind: 'number', name: 'Float', unit: 'cycles' },
    { kind: 'number', name: 'Float', unit: '1' },
    { kind: 'number', name: 'Length', suspectedUnit: 'mm' },
  ]
  const numbers = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer({ min: -9999, max: 9999 }).map((n) => n / 1000),
  )
  fc.assert(
    fc.property(
      numbers.filter((value) => !Object.is(value, -0)),
      fc.constantFrom(...types),
      (value, type) => {
        expect(readNumber(textToSend(toNumberDraft(value, type), type) ?? '', type)).toEqual({
          ok: true,
          value,
        })
      },
    ),
    { seed: 1, numRuns: 500 },
  )
})
