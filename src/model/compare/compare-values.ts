import type { NumberType, Port, PortType } from '../types/port-type'
import { unitOf } from '../types/type-units'
import { childType } from '../types/walk-type'
import { readableValue } from '../units/display'
import { bareUnit } from '../units/quantities'
import { isNumber } from '../values/expectation'
import { getOwn } from '../values/own-keys'
import { isRecord, type Value } from '../values/value'
import { displayOf } from '../widgets/outputs/display'
import { counted } from '../wording'
import { compareNumbers, measure } from './compare-numbers'
import type { Change } from './comparison'

const ROWS_PER_VALUE = 20
const LONGEST_TEXT = 160
const PLAIN: NumberType = { kind: 'number', name: 'Float' }

/** An input or output. It has no port when the function declares none for it. */
export interface NamedValue {
  name: string
  value: Value
  port?: Port
}

/** Of a million differences few are shown, so each is put in words only when asked. */
interface Difference extends Pick<Change, 'kind' | 'relative'> {
  describe(): Change
}

interface Side {
  value: Value | undefined
  type: PortType | undefined
}

/** A row for each value that is the same, and for the first places at which any other differs. */
export function compareValues(a: NamedValue[], b: NamedValue[]): Change[] {
  const [left, right] = [a, b].map((values) => new Map(values.map((one) => [one.name, one])))
  const names = new Set([...a, ...b].map(({ name }) => name))
  return [...names].flatMap((name) => compareOne(name, left?.get(name), right?.get(name)))
}

function compareOne(name: string, a: NamedValue | undefined, b: NamedValue | undefined): Change[] {
  const [left, right] = [sideOf(a), sideOf(b)]
  const rows: Change[] = []
  let [more, isRounded] = [0, false]
  let largest: Difference | undefined
  for (const difference of differences(left, right, name)) {
    if (difference.kind === 'rounding') isRounded = true
    else if (rows.length < ROWS_PER_VALUE) rows.push(difference.describe())
    else {
      more++
      if (Math.abs(difference.relative ?? 0) > Math.abs(largest?.relative ?? 0)) largest = difference
    }
  }
  if (more > 0) {
    const { path, by } = largest?.describe() ?? {}
    const worst = largest ? `; the largest is at ${path}: ${by}` : ''
    rows.push({
      path: name,
      kind: 'changed',
      a: '…',
      b: '…',
      by: `${counted(more, 'more difference')}${worst}`,
    })
  }
  const [unitA, unitB] = [shownUnit(a), shownUnit(b)]
  if (a && b && unitA !== unitB)
    rows.push({ path: `${name} (unit)`, kind: 'changed', a: unitA, b: unitB, by: null })
  if (rows.length > 0) return rows
  const [kind, by] = isRounded ? (['rounding', 'rounding only'] as const) : (['same', null] as const)
  return [{ path: name, kind, a: textOf(left), b: textOf(right), by }]
}

/** A number's unit may be only its widget's, as that of a sum of money is. */
function sideOf(named: NamedValue | undefined): Side {
  const type = named?.port?.type
  const unit =
    named?.port && type?.kind === 'number' && !unitOf(type) ? displayOf(named.port).unit : undefined
  const isShare = named?.port?.widget?.options.format === 'percent'
  return { value: named?.value, type: unit && !isShare ? { ...PLAIN, unit } : type }
}

/** The unit of a chart whose type has none: its numbers are compared bare, so this must be the same too. */
function shownUnit(named: NamedValue | undefined): string | null {
  return (named?.port?.type.kind === 'object' && displayOf(named.port).unit) || null
}

function* differences(a: Side, b: Side, path: string): Generator<Difference> {
  const [left, right] = [a.value, b.value]
  const within = ({ type }: Side, key: string, value: Value | undefined): Side => ({
    value,
    type: childType(type, key),
  })
  if (Array.isArray(left) && Array.isArray(right)) {
    for (let index = 0; index < Math.max(left.length, right.length); index++)
      yield* differences(within(a, '', left[index]), within(b, '', right[index]), `${path}[${index}]`)
  } else if (isRecord(left) && isRecord(right)) {
    for (const key of new Set([...Object.keys(left), ...Object.keys(right)]))
      yield* differences(
        within(a, key, getOwn(left, key)),
        within(b, key, getOwn(right, key)),
        `${path}.${key}`,
      )
  } else if (isNumber(left) && isNumber(right)) {
    const [typeA, typeB] = [numberType(a), numberType(b)]
    const isAlike = bareUnit(typeA) === bareUnit(typeB)
    if (left === right && isAlike) return
    const pair = [
      { value: left, type: typeA },
      { value: right, type: typeB },
    ] as const
    const { kind = 'changed', relative } = measure(...pair) ?? {}
    if (kind !== 'same') yield { kind, relative, describe: () => compareNumbers(...pair, path) }
  } else if (left !== right) {
    const kind = left === undefined ? 'added' : right === undefined ? 'removed' : 'changed'
    const from = typeof left === 'string' && typeof right === 'string' ? startOfDifference(left, right) : 0
    yield { kind, describe: () => ({ path, kind, a: textOf(a, from), b: textOf(b, from), by: null }) }
  }
}

const numberType = ({ type }: Side): NumberType => (type?.kind === 'number' ? type : PLAIN)

/** Where to start showing two long texts, so that what differs is in view. */
function startOfDifference(a: string, b: string): number {
  let index = 0
  while (a[index] === b[index]) index++
  return index < LONGEST_TEXT / 2 ? 0 : index - LONGEST_TEXT / 4
}

function textOf({ value, type }: Side, from = 0): string | null {
  if (value === undefined) return null
  const part = typeof value === 'string' ? value.slice(from, from + LONGEST_TEXT + 1) : value
  const text = (from > 0 ? '…' : '') + readableValue(part, type)
  return (text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text).toWellFormed()
}
