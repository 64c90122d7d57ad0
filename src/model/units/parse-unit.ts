import { baseMeasure, DIMENSIONLESS, type Measure, sameDimension, times } from './measure'
import { SYMBOLS, TURN } from './symbols'
import { readTerms, type Term } from './unit-grammar'

/**
 * What a unit can mean. Most have one meaning. Those with two differ in dimension (`rpm` is a frequency
 * or an angular speed), so the other side of a conversion always settles which applies.
 */
export type Unit = readonly Measure[]

const ANGULAR_SPEED = times(baseMeasure('angle'), baseMeasure('time'), -1)
const COUNTS_TURNS = /^(?:rev|rpm|RPM|rps|.*Hz)$/
const FORCE_OF_MASS = new Map([
  ['lb', 'lbf'],
  ['lbs', 'lbf'],
  ['oz', 'ozf'],
])
const LEVER_ARMS = new Set(['in', 'inch', 'ft', 'foot'])

const CACHE_SIZE = 1000
const cache = new Map<string, Unit>()

/** Reads a unit such as `N/mm²`. Gives nothing when it is malformed or has an unknown symbol. */
export function parseUnit(text: string): Unit | undefined {
  const cached = cache.get(text)
  if (cached) return cached
  const terms = readTerms(text)
  const unit = typeof terms === 'string' ? undefined : meaningsOf(terms)
  if (cache.size >= CACHE_SIZE) cache.clear()
  if (unit) cache.set(text, unit)
  return unit
}

function meaningsOf(terms: Term[]): Unit | undefined {
  const measure = measureOf(terms)
  if (!measure) return undefined
  // Turns per time are a count per time too. Radians per time never are: that would lose 2π.
  if (sameDimension(measure, ANGULAR_SPEED) && terms.some(({ symbol }) => COUNTS_TURNS.test(symbol))) {
    return [times(measure, TURN, -1), measure]
  }
  const torque = customaryTorque(terms)
  return torque ? [torque, measure] : [measure]
}

function measureOf(terms: Term[]): Measure | undefined {
  // Only a symbol that stands alone keeps its offset: 20 °C is a temperature, 1/°C is per kelvin.
  const [first] = terms
  if (terms.length === 1 && first?.exponent === 1) return SYMBOLS.get(first.symbol)
  let product = DIMENSIONLESS
  for (const { symbol, exponent } of terms) {
    const measure = SYMBOLS.get(symbol)
    if (!measure) return undefined
    product = times(product, measure, exponent)
  }
  return product
}

/** In `ft-lb` and `oz·in`, custom makes the pound and the ounce forces. */
function customaryTorque(terms: Term[]): Measure | undefined {
  if (terms.length !== 2 || terms.some(({ exponent }) => exponent !== 1)) return undefined
  const arm = terms.find(({ symbol }) => LEVER_ARMS.has(symbol))
  const force = terms.map(({ symbol }) => FORCE_OF_MASS.get(symbol)).find(Boolean)
  return arm && force ? measureOf([arm, { symbol: force, exponent: 1 }]) : undefined
}
