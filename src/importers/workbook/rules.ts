import {
  type Area,
  areaOf,
  type Book,
  type Cell,
  cellsIn,
  holds,
  isError,
  placeOf,
  type Rule,
  sizeOf,
} from './book'
import { areaNamed } from './references'

/** What Data Validation allows in a cell. */
export interface Allowed {
  choices?: (string | number)[]
  isWhole?: boolean
  min?: number
  max?: number
  /** The bound itself is not allowed. */
  isStrict?: boolean
}

const MOST_CHOICES = 1000
const NUMERAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i

/** A string says why the cell's rule cannot be carried. */
export function allowedIn(book: Book, cell: Cell, inputs: Area[]): Allowed | string {
  const rule = cell.sheet.rules.find(({ areas }) => areas.some((area) => holds(area, cell)))
  if (!rule || rule.type === 'none' || typeof cell.stored === 'boolean') return {}
  const read = (text = ''): (string | number)[] | undefined => fixedValues(book, text, cell, rule, inputs)
  const allowed =
    rule.type === 'list' ? { choices: read(rule.formulas[0]) } : bounds(rule, rule.formulas.map(read))
  const rejected = `The validation of ${placeOf(areaOf(cell))} is not carried over`
  if (!allowed || ('choices' in allowed && !allowed.choices?.length))
    return `${rejected}: only fixed choices and bounds of numbers are.`
  return permits(allowed, cell) ? allowed : `${rejected}, as the cell's own value breaks it.`
}

function fixedValues(
  book: Book,
  text: string,
  cell: Cell,
  rule: Rule,
  inputs: Area[],
): (string | number)[] | undefined {
  if (NUMERAL.test(text)) return [Number(text)]
  if (text.startsWith('"')) {
    const members = text
      .slice(1, -1)
      .replaceAll('""', '"')
      .split(',')
      .map((member) => member.trim())
    // Choosing 8.8 enters a number, unless the cell is formatted as text.
    const keepsText = typeof cell.stored === 'string' && NUMERAL.test(cell.stored)
    return [...new Set(members.filter(Boolean).map((it) => (keepsText ? it : typed(it))))]
  }
  const area = areaNamed(book, text, areaOf(cell))
  const isShared = rule.areas.length > 1 || rule.areas.some((it) => sizeOf(it) > 1)
  const moves = /(?<![$\w])\$?[A-Z]{1,3}\d+\b|(?<![$\w])[A-Z]{1,3}\$\d/.test(text.replace(/.*!/, ''))
  if (!area || (isShared && moves) || sizeOf(area) > book.bottom + MOST_CHOICES) return undefined
  const cells = cellsIn(area)
  if (cells.some((it) => it.formula || inputs.some((input) => holds(input, it)))) return undefined
  const values = cells.flatMap(({ stored }) =>
    stored === null || typeof stored === 'boolean' || isError(stored) ? [] : [stored],
  )
  return values.length > MOST_CHOICES ? undefined : [...new Set(values)]
}

function typed(member: string): string | number {
  if (member.endsWith('%') && /^[\d.]+%$/.test(member)) return Number(`${member.slice(0, -1)}e-2`)
  return NUMERAL.test(member) ? Number(member) : member
}

function bounds({ type, operator }: Rule, values: ((string | number)[] | undefined)[]): Allowed | undefined {
  const [first, second] = values.map((it) =>
    it?.length === 1 && typeof it[0] === 'number' ? it[0] : undefined,
  )
  if ((type !== 'whole' && type !== 'decimal') || first === undefined) return undefined
  const common = { isWhole: type === 'whole', isStrict: operator.endsWith('Than') }
  if (operator === 'between') return second === undefined ? undefined : { ...common, min: first, max: second }
  if (operator.startsWith('greater')) return { ...common, min: first }
  return operator.startsWith('less') ? { ...common, max: first } : undefined
}

function permits(
  { choices, isWhole, min = -Infinity, max = Infinity, isStrict }: Allowed,
  { stored }: Cell,
): boolean {
  if (stored === null) return true
  if (choices) return choices.some((choice) => choice === stored)
  if (typeof stored !== 'number' || (isWhole && !Number.isInteger(stored))) return false
  return isStrict ? stored > min && stored < max : stored >= min && stored <= max
}
