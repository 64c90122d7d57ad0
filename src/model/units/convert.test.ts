import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { canConvert, convert } from './convert'

// The legal definitions, written apart from ours, for Python's exact fractions. π is Machin's formula.
const ORACLE = `
import json, sys
from fractions import Fraction as F
atan = lambda n: sum(F((-1) ** k, (2 * k + 1) * n ** (2 * k + 1)) for k in range(60))
pi = 16 * atan(5) - 4 * atan(239)
inch, lb, g = F('0.0254'), F('0.45359237'), F('9.80665')
ft, lbf = F('0.3048'), F('4.4482216152605')
print(json.dumps([float(eval(formula, globals(), {'x': F(x)})) for formula, x in json.load(sys.stdin)]))
`

// biome-ignore format: a table
const FORMULAS = [
  ['mm', 'm', 'x/1000'], ['m', 'µm', 'x*10**6'], ['in', 'mm', 'x*inch*1000'], ['mm', 'in', 'x/inch/1000'],
  ['ft', 'm', 'x*ft'], ['yd', 'm', 'x*F("0.9144")'], ['mi', 'm', 'x*F("1609.344")'], ['thou', 'um', 'x*F("25.4")'],
  ['in²', 'mm2', 'x*F("645.16")'], ['in^4', 'cm⁴', 'x*F("2.54")**4'], ['gal', 'L', 'x*F("3.785411784")'],
  ['cc', 'm³', 'x/10**6'], ['lb', 'kg', 'x*lb'], ['oz', 'g', 'x*F("28.349523125")'], ['t', 'kg', 'x*1000'],
  ['slug', 'kg', 'x*lbf/ft'], ['lb/in³', 'kg/m³', 'x*lb/inch**3'], ['t/mm³', 'g/cm3', 'x*10**9'],
  ['h', 's', 'x*3600'], ['d', 'min', 'x*1440'], ['rpm', 'Hz', 'x/60'], ['1/min', 'rpm', 'x'],
  ['rpm', 'rad/s', 'x*pi/30'], ['rad/s', 'Hz', 'x/2/pi'], ['°/s', 'rev/min', 'x/6'], ['°', 'rad', 'x*pi/180'],
  ['rad', 'deg', 'x*180/pi'], ['rev', '°', 'x*360'], ['arcsec', 'arcmin', 'x/60'], ['arcmin', '°', 'x/60'],
  ['lbf', 'N', 'x*lbf'], ['kip', 'kN', 'x*lbf'], ['kgf', 'daN', 'x*g/10'], ['tf', 'kN', 'x*g'],
  ['ft·lbf', 'N·m', 'x*ft*lbf'], ['in-lb', 'Nmm', 'x*lbf*inch*1000'], ['oz-in', 'Nm', 'x*lbf*inch/16'],
  ['oz·in', 'g·mm', 'x*lb*inch*10**6/16'], ['kNm', 'N.mm', 'x*10**6'], ['kNm²', 'N*mm**2', 'x*10**9'],
  ['psi', 'Pa', 'x*lbf/inch**2'], ['ksi', 'MPa', 'x*lbf/inch**2/1000'], ['Msi', 'GPa', 'x*lbf/inch**2/1000'],
  ['psf', 'Pa', 'x*lbf/ft**2'], ['ksf', 'kPa', 'x*lbf/ft**2'], ['bar', 'N/mm²', 'x/10'], ['atm', 'hPa', 'x*F("1013.25")'],
  ['Torr', 'atm', 'x/760'], ['mmHg', 'Pa', 'x*F("13.5951")*g'], ['mPa', 'MPa', 'x/10**9'],
  ['°C', 'K', 'x+F("273.15")'], ['K', '°C', 'x-F("273.15")'], ['°F', '°C', '(x-32)*5/9'], ['°R', 'K', 'x*5/9'],
  ['1/°F', '1/K', 'x*9/5'], ['W/(m·°C)', 'W/(m K)', 'x'], ['µm/m/K', 'K⁻¹', 'x/10**6'],
  ['kWh', 'MJ', 'x*F("3.6")'], ['Btu', 'J', 'x*F("4186.8")*lb*5/9'], ['hp', 'W', 'x*F("745.69987158227022")'],
  ['PS', 'W', 'x*75*g'], ['mph', 'm/s', 'x*F("0.44704")'], ['km/h', 'm.s-1', 'x/F("3.6")'], ['kph', 'km/h', 'x'],
  ['knot', 'km/h', 'x*F("1.852")'], ['gn', 'ft/s²', 'x*g/ft'], ['lb·ft²', 'kg·m²', 'x*lb*ft**2'],
  ['N/mm', 'lbf/in', 'x*1000*inch/lbf'], ['N·m/°', 'N·m/rad', 'x*180/pi'], ['%', 'ppm', 'x*10**4'],
  ['cSt', 'mm²/s', 'x'], ['cP', 'mPa·s', 'x'], ['gpm', 'L/min', 'x*F("3.785411784")'], ['cfm', 'm³/h', 'x*60*ft**3'],
  ['V·A', 'kW', 'x/1000'], ['kΩ', 'V/mA', 'x'],
]

test("gives the same double as Python's exact fractions", () => {
  const decimals = fc.tuple(fc.integer({ min: -999_999, max: 999_999 }), fc.integer({ min: -8, max: 4 }))
  const values = [1, ...fc.sample(decimals, { seed: 1, numRuns: 15 }).map(([m, e]) => Number(`${m}e${e}`))]
  const cases = FORMULAS.flatMap(([from, to, formula]) => values.map((x) => ({ from, to, formula, x })))
  const stdin = Buffer.from(JSON.stringify(cases.map(({ formula, x }) => [formula, String(x)])))
  const expected = JSON.parse(Bun.spawnSync(['python3', '-c', ORACLE], { stdin }).stdout.toString())
  const label = ({ x, from, to }, result) => `${x} ${from} = ${result} ${to}`
  expect(cases.map((c) => label(c, convert(c.x, c.from, c.to)))).toEqual(
    cases.map((c, i) => label(c, expected[i])),
  )
})

test('starts from the number as it was written', () => {
  expect(convert(0.3, 'm', 'mm')).toBe(300)
  expect(convert(1.005, 'm', 'mm')).toBe(1005)
  expect(convert(293.15, 'K', '°C')).toBe(20)
})

test('passes infinities, and labels to themselves', () => {
  expect(convert(-Infinity, 'm', 'mm')).toBe(-Infinity)
  expect(convert(3, 'dB', 'dB')).toBe(3)
})

test.each([
  ['mm', 'kN'],
  ['rad/s', '1/s'],
  ['rad', '%'],
  ['N·m/rad', 'N·m'],
  ['lb', 'N'],
  ['lb/in²', 'psi'],
  ['dB', '%'],
])('refuses %s to %s', (from, to) => {
  expect(canConvert(from, to)).toBe(false)
  expect(() => convert(1, from, to)).toThrow(`"${from}" cannot be converted to "${to}".`)
})

test('refuses overflow and underflow', () => {
  expect(() => convert(1e308, 'm', 'mm')).toThrow('beyond the range')
  expect(() => convert(5e-324, 'mm', 'm')).toThrow('beyond the range')
})
