import { parseUnit } from '../../model/units/parse-unit'
import { PHYSICAL_NAMES, QUANTITIES } from '../../model/units/quantities'
import { normaliseUnit, readTerms } from '../../model/units/unit-grammar'

/**
 * What is taken for a unit. Left out: degrees of temperature, which may be a difference; `lb`, `t` and `g`, which may
 * be a mass or not; and all that merely can be read as one, such as `N/A`, `Em` and `PS`.
 */
const PLAIN_SYMBOLS = new Set(
  `µm um mm cm m km in ft mL ml L l gal gpm cfm kg ms s sec min h hr Hz kHz MHz rpm RPM ° deg degrees rad N daN kN MN
   kgf lbf kip kips Pa kPa MPa GPa mbar bar psi ksi psf J kJ MJ kWh W kW MW V kV mph %`.split(/\s+/),
)

/** Each is also a symbol or a word, as in "Teeth (N)" and "Thickness (min)", unless the label speaks of its quantity. */
const SIZE = /length|span|width|height|depth|diam|radius|thick|distance|spacing|deflection|head\b/i
const TIME = /time|duration|period/i
const DOUBTFUL: Record<string, RegExp> = {
  m: SIZE,
  in: SIZE,
  ft: SIZE,
  N: /(?:force|load|weight|thrust|tension|reaction)\W*$/i,
  s: TIME,
  ms: TIME,
  h: TIME,
  W: /power/i,
  J: /energy|work/i,
  V: /voltage/i,
  Pa: /pressure|stress|modulus/i,
  bar: /pressure/i,
}
/** After a value, a letter is still its symbol when the label speaks of what that letter usually stands for. */
const STANDS_FOR: Record<string, RegExp> = {
  m: /mass|module|slope|exponent/i,
  N: /number|count|teeth|turns|cycles|speed/i,
  h: /height|depth|head|enthalpy|coefficient/i,
  s: /spacing|stress|stroke|thick|distance|deviation/i,
  W: /width|weight|load|modulus|work/i,
  J: /inertia|moment|torsion/i,
  V: /volume|velocity|speed|shear/i,
}
const NEVER_ALONE = /^(?:L|l|min)$/

/**
 * `text` as a unit, where it can hardly be anything else.
 * `isUnitsPlace`: it is in square brackets or after the value, where no symbol would stand.
 */
export function plainUnit(text: string, label: string, isUnitsPlace: boolean): string | undefined {
  const unit = text
    .trim()
    .replace(/^[[(](.*)[\])]$/, '$1')
    .trim()
  const terms = readTerms(unit)
  if (typeof terms === 'string' || terms.length === 0 || !parseUnit(unit) || NEVER_ALONE.test(unit))
    return undefined
  if (!terms.every(({ symbol }) => PLAIN_SYMBOLS.has(symbol))) return undefined
  // "L/h" and "h/L" are ratios of two symbols as often as not, and "m1" is a mass.
  const isSymbolic =
    terms.every(({ symbol }) => /^[a-z]$/i.test(symbol)) && !/^(?:m\/s|m\^?[23²³]|N\W?m|N\/m)/.test(unit)
  if (isUnitsPlace && !(unit.length === 1 && STANDS_FOR[unit]?.test(label))) return unit
  if (Object.hasOwn(DOUBTFUL, unit)) return DOUBTFUL[unit]?.test(label) ? unit : undefined
  return isSymbolic ? undefined : unit
}

/** `Float` where the unit is of several types, as MPa is of Pressure and Stress. */
export function typeOfUnit(unit: string): string {
  const spelling = (text: string): string => normaliseUnit(text).replace(/[·^ ]/g, '')
  const types = PHYSICAL_NAMES.filter((name) =>
    QUANTITIES[name].choices.map(spelling).includes(spelling(unit)),
  )
  // These are a section modulus as often as a volume.
  if (/^(?:mm|cm|in)3$/.test(spelling(unit))) return 'Float'
  return types.length === 1 && types[0] ? types[0] : 'Float'
}
