import { baseMeasure, DIMENSIONLESS, type Measure, scaled, times } from './measure'
import { divide, fromDecimal, multiply, ONE } from './rational'

const PI = '3.14159265358979323846264338327950288419716939937510582097494459230781640628620899'

/** `size` times `measure`, where `size` is a decimal or a quotient of two. */
function sized(size: string, measure: Measure): Measure {
  const [top = '', bottom] = size.split('/')
  return scaled(measure, divide(fromDecimal(top), bottom ? fromDecimal(bottom) : ONE))
}

const metre = baseMeasure('length')
const kilogram = baseMeasure('mass')
const second = baseMeasure('time')
const kelvin = baseMeasure('temperature')
const radian = baseMeasure('angle')
const ampere = baseMeasure('current')
const acceleration = times(metre, second, -2)
const newton = times(kilogram, acceleration)
const pascal = times(newton, metre, -2)
const joule = times(newton, metre)
const watt = times(joule, second, -1)
const volt = times(watt, ampere, -1)
const minute = sized('60', second)
const hour = sized('60', minute)
const litre = sized('0.001', times(metre, metre, 2))
const degree = sized(`${PI}/180`, radian)
export const TURN = sized('360', degree)
const gravity = sized('9.80665', acceleration)
const inch = sized('0.0254', metre)
const foot = sized('12', inch)
const mile = sized('5280', foot)
const pound = sized('0.45359237', kilogram)
const poundForce = times(pound, gravity)
const psi = times(poundForce, inch, -2)
const gallon = sized('231', times(inch, inch, 2))
const rankine = sized('5/9', kelvin)

/** Units that take SI prefixes. */
const PREFIXABLE: Record<string, Measure> = {
  m: metre,
  g: sized('0.001', kilogram),
  s: second,
  K: kelvin,
  rad: radian,
  A: ampere,
  mol: baseMeasure('amount'),
  Hz: times(TURN, second, -1),
  N: newton,
  Pa: pascal,
  bar: sized('1e5', pascal),
  J: joule,
  Wh: times(watt, hour),
  W: watt,
  V: volt,
  'Ω ohm': times(volt, ampere, -1),
  'L l': litre,
}

const PLAIN: Record<string, Measure> = {
  '% percent': sized('0.01', DIMENSIONLESS),
  '‰': sized('0.001', DIMENSIONLESS),
  ppm: sized('1e-6', DIMENSIONLESS),
  'metre metres meter meters': metre,
  'millimetre millimetres millimeter millimeters': sized('0.001', metre),
  'centimetre centimetres centimeter centimeters': sized('0.01', metre),
  'micron microns': sized('1e-6', metre),
  'in inch inches " ″': inch,
  "ft foot feet ' ′": foot,
  'mil thou': sized('0.001', inch),
  yd: sized('3', foot),
  'mi mile miles': mile,
  cc: sized('0.001', litre),
  gal: gallon,
  gpm: times(gallon, minute, -1),
  cfm: times(times(foot, foot, 2), minute, -1),
  'gram grams': sized('0.001', kilogram),
  't tonne tonnes': sized('1000', kilogram),
  'lb lbs lbm': pound,
  oz: sized('1/16', pound),
  slug: times(times(poundForce, foot, -1), second, 2),
  'sec second seconds': second,
  'min minute minutes': minute,
  'h hr hour hours': hour,
  'd day days': sized('24', hour),
  'radian radians': radian,
  '° deg degree degrees': degree,
  arcmin: sized('1/60', degree),
  arcsec: sized('1/3600', degree),
  rev: TURN,
  'rpm RPM': times(TURN, minute, -1),
  rps: times(TURN, second, -1),
  mph: times(mile, hour, -1),
  kph: times(sized('1000', metre), hour, -1),
  'knot knots': times(sized('1852', metre), hour, -1),
  gn: gravity,
  'newton newtons': newton,
  'kilonewton kilonewtons': sized('1000', newton),
  kgf: times(kilogram, gravity),
  tf: sized('1000', times(kilogram, gravity)),
  lbf: poundForce,
  ozf: sized('1/16', poundForce),
  'kip kips': sized('1000', poundForce),
  'megapascal megapascals': sized('1e6', pascal),
  psi,
  'ksi kpsi': sized('1000', psi),
  'Msi Mpsi': sized('1e6', psi),
  psf: sized('1/144', psi),
  ksf: sized('1000/144', psi),
  atm: sized('101325', pascal),
  Torr: sized('101325/760', pascal),
  mmHg: sized('133.322387415', pascal),
  'Btu BTU': sized('1055.05585262', joule),
  'kilowatt kilowatts': sized('1000', watt),
  'hp horsepower': sized('550', times(times(foot, poundForce), second, -1)),
  PS: sized('735.49875', watt),
  cP: sized('0.001', times(pascal, second)),
  cSt: sized('1e-6', times(times(metre, metre), second, -1)),
  kelvin,
  '°C degC celsius Celsius': { ...kelvin, offset: fromDecimal('273.15') },
  '°F degF fahrenheit Fahrenheit': { ...rankine, offset: multiply(fromDecimal('459.67'), rankine.factor) },
  '°R degR': rankine,
}

// The usual ones come first, so that they lead among the suggestions for a wrong letter case.
// biome-ignore format: a table
const PREFIXES = {
  '': 0, k: 3, M: 6, m: -3, G: 9, µ: -6, u: -6, n: -9, c: -2, d: -1, da: 1, h: 2, T: 12, p: -12,
  f: -15, a: -18, z: -21, y: -24, r: -27, q: -30, P: 15, E: 18, Z: 21, Y: 24, R: 27, Q: 30,
}

/** Prefixes that are met in practice: a name such as `HV` is no slip for hectovolts. */
const EVERYDAY_PREFIXES = new Set(['', 'k', 'm', 'M', 'G', 'µ', 'u', 'n', 'c', 'da'])

/** Other prefixes on these would spell words: `Grad` is German for degrees, and `hs` stands for hours. */
const ONLY_SMALL_PREFIXES = new Set(['s', 'rad'])
const SMALL_PREFIXES = new Set(['', 'm', 'µ', 'u', 'n', 'p'])

function spellings(table: Record<string, Measure>): [string, Measure][] {
  return Object.entries(table).flatMap(([names, measure]) =>
    names.split(' ').map((name): [string, Measure] => [name, measure]),
  )
}

const PREFIXED = Object.entries(PREFIXES).flatMap(([prefix, exponent]) =>
  spellings(PREFIXABLE)
    .filter(([name]) => !ONLY_SMALL_PREFIXES.has(name) || SMALL_PREFIXES.has(prefix))
    .map(([name, measure]) => ({
      symbol: prefix + name,
      measure: sized(`1e${exponent}`, measure),
      everyday: EVERYDAY_PREFIXES.has(prefix),
    })),
)

export const SYMBOLS: ReadonlyMap<string, Measure> = new Map([
  ...PREFIXED.map(({ symbol, measure }): [string, Measure] => [symbol, measure]),
  ...spellings(PLAIN),
])

export const EVERYDAY_SYMBOLS: readonly string[] = [
  ...PREFIXED.filter(({ everyday }) => everyday).map(({ symbol }) => symbol),
  ...spellings(PLAIN).map(([symbol]) => symbol),
]

/** Products that are written with no sign between the factors, such as `kNm`. */
export const JOINED_SYMBOLS: ReadonlyMap<string, readonly [string, string]> = new Map(
  [
    { firsts: ['N', 'kN', 'MN', 'mN', 'daN', 'cN', 'kg', 'kgf'], seconds: ['m', 'mm', 'cm'] },
    { firsts: ['ft', 'in'], seconds: ['lb', 'lbs', 'lbf'] },
    { firsts: ['lb', 'lbf'], seconds: ['ft', 'in'] },
    { firsts: ['N', 'Pa', 'mPa'], seconds: ['s'] },
  ].flatMap(({ firsts, seconds }) =>
    firsts.flatMap((first) => seconds.map((second) => [first + second, [first, second]] as const)),
  ),
)
