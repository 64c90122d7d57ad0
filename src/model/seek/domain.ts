import { fail, type Result, succeed } from '../result'
import { type Place, pathOf } from '../sweeps/columns'
import { type Axis, readRange } from '../sweeps/ranges'
import type { NumberType, Port, PortType } from '../types/port-type'
import { readableValue } from '../units/display'
import { bareUnit } from '../units/quantities'
import { readNumber } from '../units/read-number'
import { checkValue } from '../values/check-value'
import type { Value } from '../values/value'
import { quote } from '../wording'

/** Where the answer may lie. A position in it is a number in `unit`, or the index of a choice. */
export type Domain =
  | { kind: 'range'; from: number; to: number; whole: boolean; unit: string | null; scanCount: number }
  /** Numbers are in rising order, and anything else as it was listed. */
  | { kind: 'choices'; values: Value[]; numeric: boolean; unit: string | null }

const USUAL_SCAN_COUNT = 33
/** So few whole numbers are all tried. */
const FEW_INTEGERS = 101
const RANGE = /^(.+?)\.\.(?!\.)([^:]+)(?::\s*(\d+)\s*)?$/s
const LONGEST_RANGE = 3000
const HOW = 'Give a range, as "8 mm..24 mm", or a list, as "8 mm, 10 mm, 12 mm".'

/** The values that a type offers by itself. */
export function choicesOf(type: PortType): Value[] | undefined {
  if (type.kind === 'literal') return type.members
  return type.kind === 'boolean' ? [false, true] : undefined
}

/** The range between a number's own bounds or its widget's, where it has both. */
export function boundsOf({ type, widget }: Port): string | undefined {
  if (type.kind !== 'number') return undefined
  const ends = [type.minimum ?? widget?.options.min, type.maximum ?? widget?.options.max]
  if (ends.some((end) => typeof end !== 'number')) return undefined
  const unit = bareUnit(type)
  return ends.map((end) => (unit ? `${end} ${unit}` : end)).join('..')
}

/** Reads `8 mm..24 mm`, the same with `:COUNT` values to scan, or a list. Without text, the port's choices or bounds. */
export function readDomain(written: string, place: Place): Result<Domain> {
  const { type } = place.port
  const path = pathOf(place)
  const text = written.trim() || boundsOf(place.port)
  if (!text) {
    const own = choicesOf(type)
    return own ? amongChoices(own, place) : fail(path, `${path} has no choices or bounds of its own. ${HOW}`)
  }
  if (text.includes('..') && !text.startsWith('[')) return readSpan(text, place)
  if (!text.startsWith('[') && (!text.includes(',') || /\d,\d/.test(text)))
    return fail(path, `${path} cannot vary over ${quote(text)}. ${HOW} Put a space after each comma.`)
  const axis = readRange(text.startsWith('[') ? text : `[${text}]`, place)
  if (!axis.ok) return axis
  return amongChoices(
    Array.from({ length: axis.value.count }, (_, index) => axis.value.at(index)),
    place,
  )
}

function amongChoices(values: Value[], place: Place): Result<Domain> {
  const { type } = place.port
  const path = pathOf(place)
  const checked = values.map((value) => checkValue(value, type, path))
  const problems = checked.flatMap((result) => (result.ok ? [] : result.problems))
  if (problems.length > 0) return { ok: false, problems }
  const unit = type.kind === 'number' ? bareUnit(type) : null
  const hasUnit = (value: Value): boolean => typeof value === 'string'
  if (unit && values.some(hasUnit) && !values.every(hasUnit))
    return fail(path, `Only some values of ${path} have a unit. Give each its own, as in "8 mm, 10 mm".`)
  const sizes = checked.map((result) =>
    result.ok && typeof result.value === 'number' ? result.value : Number.NaN,
  )
  const numeric = !sizes.some(Number.isNaN)
  const order = [...values.keys()].sort((a, b) => (numeric ? Number(sizes[a]) - Number(sizes[b]) : 0))
  return succeed({ kind: 'choices', values: order.map((index) => values[index] ?? null), numeric, unit })
}

/** The code behind a slider with whole steps may well refuse what lies between them. */
function takesWholeNumbers({ type, widget }: Port): boolean {
  const hasWholeSteps =
    widget?.kind === 'slider' && [widget.options.step, widget.options.min ?? 0].every(Number.isInteger)
  return type.kind === 'number' && (type.name === 'Integer' || hasWholeSteps)
}

function readSpan(text: string, place: Place): Result<Domain> {
  const path = pathOf(place)
  const refuse = (why: string): Result<never> => fail(path, `${path} cannot vary over ${quote(text)}: ${why}`)
  const { type } = place.port
  if (type.kind !== 'number' && type.kind !== 'object')
    return refuse('it is not any number. List its values, as in "a, b".')
  const [, first, last, count] =
    (text.length < LONGEST_RANGE && !text.includes('...') && RANGE.exec(text)) || []
  if (!first || !last) return refuse(`that is not a range. ${HOW}`)
  const axis = readRange(`${first}..${last}:2`, place)
  if (!axis.ok) return refuse(`${axis.problems[0]?.message.replace(/^.*?:2": /s, '')}`)

  const whole = takesWholeNumbers(place.port)
  const own = type.kind === 'number' ? bareUnit(type) : null
  // Whole numbers are whole in the port's unit. Others are searched in the unit written, so that the answer is round there.
  const unit = whole ? own : (axis.value.unit ?? own)
  const inUnit: NumberType = { kind: 'number', name: 'Float', unit: unit ?? undefined }
  const ends = [0, 1].map((index) => {
    const end = axis.value.at(index)
    const read = readNumber(typeof end === 'string' ? end : `${end} ${axis.value.unit ?? ''}`, inUnit)
    return read.ok ? Number(read.value) : Number(end)
  })
  const [from, to] = [Math.min(...ends), Math.max(...ends)]
  if (whole && !ends.every(Number.isInteger))
    return refuse('it takes whole numbers, so its ends must be whole.')
  if (from === to) return refuse('its ends are the same.')
  if (!Number.isFinite(to - from) || (whole && ![from, to, to - from].every(Number.isSafeInteger)))
    return refuse('its numbers are too large.')
  const usual = whole && to - from < FEW_INTEGERS ? FEW_INTEGERS : USUAL_SCAN_COUNT
  const scanCount = Math.min(count ? Number(count) : usual, whole ? to - from + 1 : Number.POSITIVE_INFINITY)
  if (scanCount < 2) return refuse('COUNT is the number of values to scan, with both ends, so at least 2.')
  return succeed({ kind: 'range', from, to, whole, unit, scanCount })
}

export const scanCountOf = (domain: Domain): number =>
  domain.kind === 'range' ? domain.scanCount : domain.values.length

/** The positions that are run before any is chosen by its neighbours' results. */
export function scanOf(domain: Domain): number[] {
  if (domain.kind === 'choices') return [...domain.values.keys()]
  const { from, to, whole, scanCount } = domain
  const step = (to - from) / (scanCount - 1)
  const inner = Array.from({ length: scanCount - 2 }, (_, index) => {
    const at = from + step * (index + 1)
    return whole ? Math.round(at) + 0 : roundest(at - step / 1000, at + step / 1000)
  })
  return [...new Set([from, ...inner.filter((at) => at > from && at < to), to])]
}

/** The number with the fewest digits from `low` to `high`, so that an answer is easy to type again. */
export function roundest(low: number, high: number): number {
  if (low <= 0 && high >= 0) return 0
  const middle = low / 2 + high / 2
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(middle.toPrecision(digits))
    if (rounded >= low && rounded <= high) return rounded
  }
  return middle
}

/** What the function is given at a position. */
export function inputAt(domain: Domain, at: number): Value {
  if (domain.kind === 'choices') return domain.values[at] ?? null
  return domain.unit ? `${at} ${domain.unit}` : at
}

/** The same for people. It is never rounded, as the next value may miss the goal. */
export function inputText(domain: Domain, at: number): string {
  const value = inputAt(domain, at)
  if (typeof value !== 'number') return readableValue(value, undefined, String)
  return domain.unit ? `${value} ${domain.unit}` : String(value)
}

/** The positions as the rows of a sweep. */
export function axisOfPositions(domain: Domain, positions: number[]): Axis {
  return { count: positions.length, unit: domain.unit, at: (index) => inputAt(domain, positions[index] ?? 0) }
}
