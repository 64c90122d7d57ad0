import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { checkValue } from '../values/check-value'
import { carryInputs } from './carry-inputs'
import { compareValues } from './compare-values'

const number = (name, unit?, more = {}) => ({ kind: 'number', name, unit, ...more })
const port = (type, more = {}) => ({ name: 'x', type, required: true, ...more })
const [MM, M] = [number('Length', 'mm'), number('Length')]
const carry = (x, was, is) => carryInputs({ x }, [port(was)], [port(is)])
const compare = (a, typeA, b, typeB = typeA) =>
  compareValues([{ name: 'x', value: a, port: port(typeA) }], [{ name: 'x', value: b, port: port(typeB) }])

test('a bare number takes its old unit along, at any depth, and typed text stays as it is', () => {
  const rows = (type) => ({ kind: 'list', item: { kind: 'struct', fields: [port(type)] } })
  expect(carry([{ x: 12 }, { x: '8' }, { x: '1 in' }], rows(MM), rows(M)).value).toEqual({
    x: [{ x: '12 mm' }, { x: '8 mm' }, { x: '1 in' }],
  })
  expect(carry(12, MM, MM).value).toEqual({ x: 12 })
  // The author has only stated what the name hinted at.
  expect(carry(12, number('Length', undefined, { suspectedUnit: 'mm' }), MM).value).toEqual({ x: 12 })
})

test('20 °C comes to a port in kelvin as 293.15', () => {
  const kelvin = number('Temperature')
  expect(checkValue(carry(20, number('Temperature', '°C'), kelvin).value.x, kelvin, 'x').value).toBe(293.15)
})

test('whole millimetres come to a port in metres as their thousandth', () => {
  fc.assert(
    fc.property(fc.integer(), (n) => checkValue(carry(n, MM, M).value.x, M, 'x').value === n / 1000),
    { seed: 7 },
  )
})

test.each([
  [MM, number('Force')],
  [MM, number('Float')],
  [number('Float'), MM],
  [MM, { kind: 'object' }],
  [number('Length', undefined, { suspectedUnit: 'mm' }), M],
])('a number whose meaning cannot be kept is refused (%#)', (was, is) => {
  expect(carry(12, was, is).problems).toMatchObject([{ path: 'x' }])
})

test('a sum of money is not replayed in another currency', () => {
  const money = (unit) => [port(number('Float'), { widget: { kind: 'number', options: { unit } } })]
  expect(carryInputs({ x: 5 }, money('£'), money('€')).problems[0].message).toStartWith(
    'x was a number in £, and this version takes one in €.',
  )
})

test('numbers are compared across units', () => {
  expect(compare(12.5, MM, 0.0125, M)).toMatchObject([{ kind: 'same' }])
  expect(compare(10, MM, 0.011, M)).toMatchObject([
    { kind: 'changed', a: '10 mm', b: '11 mm', by: '+1 mm (+10%)', delta: 1, unit: 'mm', relative: 0.1 },
  ])
  expect(compare(12, MM, 12, M)).toMatchObject([{ kind: 'changed', b: '12000 mm' }])
  expect(compare(12, MM, 12, number('Force'))).toMatchObject([{ by: 'the units cannot be compared' }])
  expect(compare(20, number('Temperature', '°C'), 25)).toMatchObject([{ by: '+5 °C' }])
})

test('a small change gets the digits that show it, and rounding is told apart', () => {
  expect(compare(1.0000001, MM, 1.0000002)).toMatchObject([{ a: '1.0000001 mm', b: '1.0000002 mm' }])
  expect(compare(0.3, MM, 0.1 + 0.2)).toMatchObject([{ kind: 'rounding' }])
  expect(compare(2n ** 60n, number('Integer'), 2n ** 60n + 1n)).toMatchObject([{ kind: 'changed', delta: 1 }])
})

test('of many differences the first are listed, and the largest of the rest is named', () => {
  const before = Array(1000).fill(100)
  const rows = compare(
    before,
    { kind: 'list', item: MM },
    before.map((_, at) => (at === 700 ? 150 : 101)),
  )
  expect(rows).toHaveLength(21)
  expect(rows.at(-1).by).toBe('980 more differences; the largest is at x[700]: +50 mm (+50%)')
})

test('what only one side has is added or removed', () => {
  expect(compare({ a: 1, constructor: 2 }, { kind: 'object' }, { a: 1, b: null })).toMatchObject([
    { path: 'x.constructor', kind: 'removed' },
    { path: 'x.b', kind: 'added' },
  ])
})
