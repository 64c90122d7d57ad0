import type { Limits } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import type { Problem } from '../../model/result'
import { listed } from '../../model/wording'
import { type Area, type Book, type Cell, cellsIn, type Formula, firstCell, placeOf, sizeOf } from './book'
import { areasIn, type Expression } from './expression'
import { checkLimit } from './read-book'
import { resolve } from './resolve'

/** A formula, ready to be written as a line of Python. */
export interface Step {
  formula: Formula
  expression: Expression
  reads: Area[]
}

const MOST_CYCLES = 10
const LEAVE_OUT = 'or leave it out by choosing the results with --outputs'

/**
 * The formulas that `wanted` needs, each after those that it reads.
 * Throws one refusal for all that cannot be converted.
 */
export function orderSteps(book: Book, wanted: Formula[], limits: Limits): Step[] {
  const steps: Step[] = []
  const open = new Map<Formula, boolean>()
  const faults = new Map<string, string[]>()
  const cycles = new Map<Formula, Problem>()
  /** The latest place, in reading order, of a formula and of all that it needs. */
  const ranks = new Map(book.formulas.map((formula, at) => [formula, at]))
  const rankOf = (formula: Formula): number => ranks.get(formula) ?? 0
  /** The same of ranges whose formulas are all in `steps`, as many formulas read the same table. */
  const settled = new Map<string, number>()
  let reads = 0

  function* needs(step: Step): Generator<Formula> {
    for (const area of step.reads) {
      let rank = settled.get(placeOf(area))
      if (rank === undefined) {
        rank = 0
        reads += sizeOf(area)
        checkLimit(reads, limits, 'workbookReads', 'cells in the ranges of its formulas')
        for (const { formula } of cellsIn(area)) {
          if (formula && open.get(formula) !== false) yield formula
          if (formula) rank = Math.max(rank, rankOf(formula))
        }
        settled.set(placeOf(area), rank)
      }
      ranks.set(step.formula, Math.max(rank, rankOf(step.formula)))
    }
  }

  // With a stack of its own, as a chain of formulas may be as long as a sheet.
  const stack: { step: Step; rest: Iterator<Formula> }[] = []
  const enter = (formula: Formula): void => {
    const { expression, faults: own } = resolve(book, formula)
    for (const fault of own) faults.getOrInsert(fault, []).push(placeOf(formula.area))
    const step = { formula, expression, reads: areasIn(expression) }
    open.set(formula, true)
    stack.push({ step, rest: needs(step) })
  }
  for (const formula of wanted) {
    if (!open.has(formula)) enter(formula)
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.rest.next()
      if (next.done) {
        open.set(top.step.formula, false)
        steps.push(top.step)
        stack.pop()
      } else if (!open.has(next.value)) enter(next.value)
      else if (cycles.size < MOST_CYCLES) cycles.set(next.value, cycle(next.value, stack))
    }
  }

  const problems = [...faults].map(([fault, places]) => ({
    path: places[0] ?? '',
    message: `${listed(places, 'and')}: ${fault}, ${LEAVE_OUT}.`,
  }))
  if (problems.length + cycles.size > 0) throw Refusal.ofProblems([...problems, ...cycles.values()])
  // A total above its table waits for the table, which so stays in the order of its rows.
  return steps.sort((a, b) => rankOf(a.formula) - rankOf(b.formula))
}

function cycle(start: Formula, stack: { step: Step }[]): Problem {
  const from = stack.findIndex(({ step }) => step.formula === start)
  const places = stack.slice(from).map(({ step }) => placeOf(step.formula.area))
  return {
    path: placeOf(start.area),
    message:
      `There is a circular reference through ${listed(places, 'and')}. Break it with a cell for the guess ` +
      'and one for the difference, which `toolcrib seek` can bring to 0.',
  }
}

/** Every cell that a formula reads. A blank one counts only where it is read by itself. */
export function cellsRead(steps: Step[]): Set<Cell> {
  const areas = new Map(steps.flatMap(({ reads }) => reads.map((area) => [placeOf(area), area] as const)))
  const cells = new Set<Cell>()
  for (const area of areas.values())
    for (const cell of sizeOf(area) === 1 ? [firstCell(area)] : cellsIn(area)) cells.add(cell)
  return cells
}
