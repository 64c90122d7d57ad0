import type { PhysicalName, Port } from '../types/port-type'
import { canConvert, isSameUnit } from './convert'
import { QUANTITIES } from './quantities'
import { normaliseUnit } from './unit-grammar'

/** How names and prose spell units, beside the picker's choices. */
const OTHER_SPELLINGS: Partial<Record<PhysicalName, Record<string, string>>> = {
  Length: { nm: 'nm', dm: 'dm' },
  Area: { squaremillimetres: 'mm²', squaremillimeters: 'mm²', squareinches: 'in²', sqmm: 'mm²', sqin: 'in²' },
  Volume: { litre: 'L', litres: 'L', liter: 'L', liters: 'L', gallons: 'gal' },
  Mass: { pounds: 'lb', tons: 't' },
  Time: { mins: 'min', hrs: 'h', milliseconds: 'ms' },
  Frequency: { rads: 'rad/s', radsec: 'rad/s', revmin: 'rpm', trmin: 'rpm', revolutionsminute: 'rpm' },
  Force: { lb: 'lbf', lbs: 'lbf', pounds: 'lbf' },
  Moment: {
    ftlb: 'lbf·ft',
    ftlbf: 'lbf·ft',
    lbft: 'lbf·ft',
    inlb: 'lbf·in',
    inlbf: 'lbf·in',
    lbin: 'lbf·in',
  },
  Pressure: { nmm2: 'N/mm²', hpa: 'hPa', bars: 'bar', barg: 'bar', psig: 'psi', psia: 'psi' },
  Acceleration: { g: 'gn' },
  Temperature: { c: '°C', f: '°F' },
}

/** In a name these are far more often "input", "minimum" and "atmospheric" than units. */
const WORDS_IN_NAMES = new Set(['in', 'min', 'atm'])
/** "Stress in bar 3" and `height_dam` speak of no unit. */
const PLAIN_WORDS: Partial<Record<PhysicalName, string>> = { Stress: 'bar', Length: 'dam' }
const LONGEST_UNIT_IN_WORDS = 3

const BRACKETED = /[[(]([^[\]()]{1,30})[\])]/g
const INTRODUCED = /(?<!\p{L})(?:in|en|units?:?)\s+(?=([^,;:()[\]]{1,40}))/giu
const TRAILING = /(?:[,;]|\s[-–/])\s*([^\s,;]{1,20})$|\s(\S*(?:mm|kN|Pa|rpm)\S*)$/

/** The unit of `quantity` that a port's name, label or description speaks of, if any. */
export function unitNamedBy(port: Port, quantity: PhysicalName): { unit: string; isSi: boolean } | undefined {
  const named = [
    unitInName(port.name, quantity),
    unitInProse(port.label ?? '', quantity),
    unitInProse(port.description ?? '', quantity),
  ].flatMap((unit) => (unit === undefined ? [] : [{ unit, isSi: isSameUnit(unit, QUANTITIES[quantity].si) }]))
  return named.find(({ isSi }) => !isSi) ?? named[0]
}

/** Drops what a name cannot hold, so that `n_per_mm2` equals `N/mm²`. */
function squash(unit: string): string {
  return normaliseUnit(unit)
    .toLowerCase()
    .replace(/µ/g, 'u')
    .replace(/°/g, 'deg')
    .replace(/[\s·/^-]/g, '')
}

function looseUnit(spelling: string, quantity: PhysicalName): string | undefined {
  const { si, choices } = QUANTITIES[quantity]
  const squashed = squash(spelling)
  const others = OTHER_SPELLINGS[quantity] ?? {}
  if (Object.hasOwn(others, squashed)) return others[squashed]
  const choice = choices.find((unit) => squash(unit) === squashed)
  if (choice || spelling.length <= 2 || PLAIN_WORDS[quantity] === squashed) return choice
  const unit = [spelling, spelling.toLowerCase()].find((candidate) => canConvert(candidate, si))
  return unit && (choices.find((symbol) => isSameUnit(unit, symbol)) ?? unit)
}

function unitInName(name: string, quantity: PhysicalName): string | undefined {
  const words = name.split(/[_\s-]/.test(name) ? /[_\s-]+/ : /(?<=[a-z]{2}|\d)(?=[A-Z])/)
  // The first word is the thing itself (`cm_offset`, `bar_pressure`), unless it can be nothing but a unit.
  const first = /^(?:rpm|degrees)$/i.test(words[0] ?? '') ? 0 : 1
  for (let start = first; start < words.length; start++) {
    for (let end = Math.min(words.length, start + LONGEST_UNIT_IN_WORDS); end > start; end--) {
      const spelling = words.slice(start, end).join(' ')
      if (WORDS_IN_NAMES.has(spelling.toLowerCase())) continue
      // One letter is a subscript in `T_c`, and a unit at the end of `temp_c`.
      if (spelling.length === 1 && (end < words.length || name.length <= 4)) continue
      const unit = looseUnit(spelling, quantity)
      // Several words make one unit only if it has several parts: `d_c_m` is not in cm.
      if (unit && (end - start === 1 || /[·/° ]/.test(unit))) return unit
    }
  }
  return undefined
}

function unitInProse(prose: string, quantity: PhysicalName): string | undefined {
  const text = prose.trim().replace(/\.$/, '')
  const mentions = [
    ...[...text.matchAll(BRACKETED)].map(({ 1: inner = '', index }) => ({
      index,
      spellings: [inner.trim()],
    })),
    ...[...text.matchAll(INTRODUCED)].map(({ 1: rest = '', index }) => ({
      index,
      spellings: openings(rest),
    })),
    { index: text.length, spellings: trailingUnit(text) },
  ]
  return mentions
    .sort((a, b) => a.index - b.index)
    .flatMap(({ spellings }) => spellings)
    .map((spelling) => looseUnit(spelling, quantity))
    .find(Boolean)
}

/** The first few words of what follows "in", the longest run first. */
function openings(rest: string): string[] {
  const words = (rest.split(/\.\s/)[0] ?? '').trim().split(/\s+/)
  const runs = words.slice(0, LONGEST_UNIT_IN_WORDS).map((_, index) => words.slice(0, index + 1).join(' '))
  return runs.reverse().filter((run) => run !== 'in' || words.length === 1)
}

/** "Diameter, mm" and "Diameter mm" name a unit. "At most 20 mm" only gives a size. */
function trailingUnit(text: string): string[] {
  const end = text.slice(-40)
  const match = TRAILING.exec(end)
  if (!match || (match[2] && /\d$/.test(end.slice(0, match.index)))) return []
  return [match[1] ?? match[2] ?? ''].filter((word) => word !== 'min')
}
