import { expect, test } from 'bun:test'
import { typeOf } from '../types/parse-type.test-support'
import { readableQuantity, readableValue, unitChoices } from './display'
import { PHYSICAL_NAMES, QUANTITIES } from './quantities'
import { readNumber } from './read-number'

// biome-ignore format: a table
test.each([
  [0.012, 'Length', '12 mm'], [-2.5, 'Length', '-2.5 m'], [0.99999, 'Length', '1 m'], [3.2e-6, 'Length', '3.2 µm'],
  [0, 'Length', '0 mm'], [1.72444e8, 'Stress', '172.4 MPa'], [2.1e11, 'Stress', '210 GPa'], [5.8e-5, 'Area', '58 mm²'],
  [Math.PI / 6, 'Angle', '30°'], [12345.6, 'Force', '12.35 kN'], [293.15, 'Temperature', '293.15 K'],
  [7850, 'Density', '7850 kg/m³'], [1e308, 'Angle', '1e308 rad'], [1.23456, 'Float', '1.235'],
  [123456.7, 'Float', '123457'], [1.23e-7, 'Float', '1.23e-7'], [2.5e12, 'Float', '2.5e12'], [-0, 'Float', '0'],
  [123456789, 'Integer', '123456789'], [2n ** 64n, 'Integer', '18446744073709551616'],
  ['Infinity', 'Float', 'Infinity'], [null, 'Length', 'null'], [10.12345, 'literal[10.12345]', '10.12345'],
])('shows %p as a %s', (value, name, expected) => {
  expect(readableValue(value, typeOf(name))).toBe(expected)
})

test('keeps a stated unit, and shows none that is in doubt', () => {
  expect(readableQuantity(2500.04, typeOf('Length', { unit: 'mm' }))).toEqual({ number: '2500', unit: 'mm' })
  expect(readableQuantity(12, typeOf('Length', { suspectedUnit: 'mm' }))).toEqual({
    number: '12',
    unit: null,
  })
})

test('shows nested values on one line', () => {
  const value = { load: { force: [1000, 0, 5], M: [1, 2, 3] }, note: 'a\nb', extra: [1 / 3, 1234567, true] }
  expect(readableValue(value, typeOf('{load: Torsor, note: String}'))).toBe(
    '{load: {force: [1 kN, 0 N, 5 N], M: [1 N·m, 2 N·m, 3 N·m]}, note: a b, extra: [0.3333, 1234567, true]}',
  )
  expect(readableValue([[1]], typeOf('Matrix', { unit: 'N/mm' }))).toBe('[[1 N/mm]]')
  expect(readableValue(Array(1000).fill(1), undefined)).toEndWith('1, … 988 more]')
})

test.each(PHYSICAL_NAMES)('every unit offered or shown for %s can be typed back', (name) => {
  const type = typeOf(name)
  const { si, choices, shownIn } = QUANTITIES[name]
  expect(unitChoices(type)).toContain(si)
  expect([...choices, ...Object.keys(shownIn)].filter((unit) => !readNumber(`1 ${unit}`, type).ok)).toEqual(
    [],
  )
})

test("offers the port's own unit in the author's spelling", () => {
  expect(unitChoices(typeOf('Area', { unit: 'mm2' }))).toEqual(['mm2', 'cm²', 'm²', 'in²', 'ft²'])
  expect(unitChoices(typeOf('Float', { unit: 'mm^4' }))).toEqual(['mm^4', 'cm⁴', 'm⁴', 'in⁴'])
  expect(unitChoices(typeOf('Frequency', { unit: 'rad/s' }))).toEqual(['rad/s', 'Hz', 'kHz', 'MHz', 'rpm'])
  expect(unitChoices(typeOf('Float', { unit: 'dB' }))).toEqual(['dB'])
  expect(unitChoices(typeOf('Float'))).toEqual([])
  expect(unitChoices(typeOf('Length', { suspectedUnit: 'mm' }))).toEqual([])
})
