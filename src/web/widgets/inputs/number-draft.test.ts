import { expect, test } from 'bun:test'
import fc from 'fast-check'
import type { NumberType } from '../../../model/types/port-type'
import { readNumber } from '../../../model/units/read-number'
import { pastedDraft, textToSend, toNumberDraft, unitInForce, withText, withUnit } from './number-draft'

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

test.each([
  ['mm', ['12 m', '12 ', '12', '1', '14'], '14 mm'],
  ['cm', ['12 m', '12 '], '12 cm'],
  ['mm', ['12 m'], '12 m'],
  ['mm', ['12 m', '3'], '3 m'],
  ['mm', ['3 in', '3 i', '3 '], '3 in'],
])('12 %s, edited to %j, sends %p', (unit, edits, sent) => {
  const restored = toNumberDraft(`12 ${unit}`, LENGTH)
  const edited = edits.reduce((draft, text) => withText(draft, text, LENGTH), restored)
  expect(textToSend(edited, LENGTH)).toBe(sent)
})

test('a pasted unit stays when it is erased, and the next cell takes it', () => {
  const pasted = pastedDraft('12 mm', { text: '', unit: 'm' }, LENGTH)
  const erased = ['12 m', '12 '].reduce((draft, text) => withText(draft, text, LENGTH), pasted)
  expect(textToSend(erased, LENGTH)).toBe('12 mm')
  expect(textToSend(pastedDraft('7', pasted, LENGTH), LENGTH)).toBe('7 mm')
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
