import { describe, expect, test } from 'bun:test'
import fc from 'fast-check'
import { messagesIn, typeOf, valueIn } from '../types/parse-type.test-support'
import { readNumber } from './read-number'

const read = (text, name, unit) => readNumber(text, typeOf(name, { unit }), 'x')

// biome-ignore format: tables
describe('reads', () => {
  test.each([
    ['12 mm', 0.012], ['12mm', 0.012], [' +12\u00a0mm\n', 0.012], ['−12\u202fmm', -0.012], ['.5 in', 0.0127],
    ['12. mm', 0.012], ['1.5E3 mm', 1.5], ['5 µm', 5e-6], ['5 μm', 5e-6], ['5 um', 5e-6], ['2"', 0.0508],
    ['3/8 in', 0.009525], ['-1 1/2 in', -0.0381], ['1-1/2"', 0.0381], ['2 inches', 0.0508], ['12', 12],
    ['12,5 mm', 0.0125], ['0,125', 0.125], ['1234,567', 1234.567], ['1,2500', 1.25], ['1.250', 1.25],
    ['1.250,5', 1250.5], ['1,250.5', 1250.5], ['1 250', 1250], ['1 250,500 mm', 1.2505], ['1,250,000', 1250000],
    ['1.250.000', 1250000], ['0e999 mm', 0], ['100000000000000000000000', 1e23],
    ['Infinity', 'Infinity'], ['-Infinity mm', '-Infinity'], ['NaN', 'NaN'],
  ])('%p as a Length', (text, expected) => {
    expect(valueIn(read(text, 'Length'))).toBe(expected)
  })

  test.each([
    ['1.5e3 kN', 'Force', 1.5e6], ['210 N/mm²', 'Stress', 210e6], ['210 N / mm^2', 'Pressure', 210e6],
    ['210 N·mm⁻²', 'Stress', 210e6], ['210 N mm^(-2)', 'Stress', 210e6], ['45 N·m', 'Moment', 45],
    ['45 N.m', 'Moment', 45], ['45 N*m', 'Moment', 45], ['45 N m', 'Moment', 45], ['45 N-m', 'Moment', 45],
    ['45Nm', 'Moment', 45], ['45 daNm', 'Moment', 450], ['1 ft-lb', 'Moment', 1.3558179483314003],
    ['90°', 'Angle', Math.PI / 2], ['180º', 'Angle', Math.PI], ['20 °C', 'Temperature', 293.15],
    ['20° C', 'Temperature', 293.15], ['20℃', 'Temperature', 293.15], ['68 deg F', 'Temperature', 293.15],
    ['1500 rpm', 'Frequency', 25], ['1500 1/min', 'Frequency', 25], ['1500/min', 'Frequency', 25],
    ['12.0', 'Integer', 12], ['1e3', 'Integer', 1000], ['9007199254740993', 'Integer', 9007199254740993n],
    ['9007199254740993', 'Numeric', 9007199254740993n], ['2.5', 'Numeric', 2.5],
  ])('%p as a %s', (text, name, expected) => {
    expect(valueIn(read(text, name))).toBe(expected)
  })

  test.each([
    ['0.3 m', 'Length', 'mm', 300], ['0.3', 'Length', 'mm', 0.3], ['300 K', 'Temperature', '°C', 26.85],
    ['2 kN/m', 'Float', 'N/mm', 2], ['12e-6/°C', 'Float', '1/K', 12e-6], ['12e-6 1/K', 'Float', 'ppm/K', 12],
    ['50 %', 'Float', '%', 50], ['3 dB', 'Float', 'dB', 3], ['1.2 cm', 'Integer', 'mm', 12],
    ['30 rpm', 'Frequency', 'rad/s', Math.PI],
  ])('%p as a %s in %s', (text, name, unit, expected) => {
    expect(valueIn(read(text, name, unit))).toBe(expected)
  })
})

// biome-ignore format: tables
describe('refuses', () => {
  test.each([
    ['12 kN', 'Length', 'x needs a Length, but 12 kN is a Force.'],
    ['3 kJ', 'Area', 'x needs an Area, but 3 kJ is an Energy.'],
    ['2 N/mm', 'Force', 'x needs a Force, but 2 N/mm cannot be converted to N.'],
    ['1,250 mm', 'Length', 'x needs a Length, but 1,250 mm could mean 1.250 mm or 1250 mm. Write one of those.'],
    ['-12,500', 'Float', 'x needs a number, but -12,500 could mean -12.500 or -12500. Write one of those.'],
    ['10 lb', 'Force', 'x needs a Force, but 10 lb is a Mass. Did you mean "lbf"?'],
    ['2 g', 'Acceleration', 'x needs an Acceleration, but 2 g is a Mass. Did you mean "gn"?'],
    ['20 C', 'Temperature', 'x needs a Temperature, but "C" is not a known unit. Did you mean "°C"?'],
    ['5 KN', 'Force', 'x needs a Force, but "KN" is not a known unit. Letter case matters. Did you mean "kN"?'],
    ['5 mpa', 'Stress', 'x needs a Stress, but "mpa" is not a known unit. Letter case matters. Did you mean "MPa" or "mPa"?'],
    ['45 nm', 'Moment', 'x needs a Moment, but 45 nm is a Length. Letter case matters. Did you mean "Nm"?'],
    ['90 Grad', 'Angle', 'x needs an Angle, but "Grad" is not a known unit. Use a unit such as rad.'],
    ['50 %', 'Float', 'x needs a number, but 50 % has a unit and the port has none to convert it to. Give a bare number.'],
    ['12.5', 'Integer', 'x needs a whole number, but got 12.5.'],
    ['Infinity', 'Integer', 'x needs a whole number, but got Infinity.'],
    ['', 'Length', 'x needs a Length, but the text is empty.'],
    ['9007199254740993', 'Float', 'x needs a number, but 9007199254740993 has more digits than a Float holds. Write 9.007199254740992e+15 if that is close enough.'],
  ])('%p as a %s', (text, name, message) => {
    expect(messagesIn(read(text, name))).toEqual([message])
  })

  test.each([
    'mm', '1,2,3', '12,50,000', '1.2.3', '1,25.5', '12 5', '1 25 mm', '10-20 mm', '3/8', '1/0 in', '1 3/2 in', '0x10',
    '1_000', '--1', '1e', '5 ft 3 in', `5'1"`, '1m1', '12 mm 5', '12 (mm', '12 mm)', '12 mm/', '1 m^99', '1 m^0',
    '2²', '2² mm', '1 constructor', '1 __proto__', '12, mm', 'inf', '١٢',
  ])('%p', (text) => {
    expect(read(text, 'Length').ok).toBe(false)
  })

  test.each(['1e309', '1e306 km', '1e-325', '1e-322 mm', '1e999999999999', '1e-999999999999 mm'])(
    '%p as beyond the range', (text) => {
    expect(messagesIn(read(text, 'Length'))[0]).toContain('beyond the range of numbers')
  })
})

test('refuses a very long number with a short message', () => {
  const [message] = messagesIn(read('1'.repeat(5_000_000), 'Integer'))
  expect(message).toContain('longer than the 1000 characters')
  expect(message.length).toBeLessThan(200)
})

test('does not guess what follows a slash, nor whether 1/s counts radians', () => {
  for (const text of ['50 W/m·K', '50 W/mK', '50 W/m²K']) {
    expect(messagesIn(read(text, 'Float', 'W/(m·K)'))[0]).toContain('can be read in two ways. Put brackets')
  }
  expect(messagesIn(read('157 1/s', 'Frequency', 'rad/s'))[0]).toContain('differ by 2π')
})

test('takes only bare numbers where the unit is in doubt', () => {
  const type = typeOf('Length', { suspectedUnit: 'mm' })
  expect(valueIn(readNumber('12,5', type))).toBe(12.5)
  expect(messagesIn(readNumber('12 mm', type))[0]).toContain(
    "12 mm cannot be converted: the port's name or description suggests mm",
  )
})

test('reads back every double, and shifts its point for a prefix', () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-290, max: 1e290, noNaN: true }), (value) => {
      const [mantissa, exponent] = value.toExponential().split('e')
      expect(valueIn(read(String(value), 'Length'))).toBe(value)
      expect(valueIn(read(`${value} mm`, 'Length'))).toBe(Number(`${mantissa}e${exponent - 3}`))
    }),
    { seed: 1, numRuns: 500 },
  )
})

test('answers any text with a finite number or a sentence', () => {
  const pieces = [...'0159 .,e-+/^()·²°*"', 'mm', 'N', 'in', 'K', 'C', 'lb']
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 10 }), (text) => {
      const result = read(`1${text}`, 'Length')
      if (result.ok) expect(Number.isFinite(result.value)).toBe(true)
      else expect(result.problems[0].message).toMatch(/^x needs a Length, but .*[.?]$/)
    }),
    { seed: 1, numRuns: 3000 },
  )
})
