import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Refusal } from '../../model/refusal'
import type { Problem } from '../../model/result'
import type { Values } from '../../model/values/value'
import { excerpt, quote } from '../../model/wording'
import type { Draft } from '../draft'
import type { ImportContext } from '../importer'
import { addressOf, areaOf, type Cell, cellsIn, holds, isError, placeOf, type Scalar } from './book'
import type { Step } from './graph'
import { RECALCULATE } from './plan'

interface Calculated {
  values: Scalar[]
  /** Of a sum, the size of its terms. */
  terms: number
  /** The values with half the rounding noise, if a sum left any. What does not move with it is no noise. */
  quieter?: Scalar[]
}

/** That of a test case's plain numbers. */
const RELATIVE = 1e-9
/** A sum that cancels keeps the rounding of its terms, which workbooks store to 15 digits or more. */
const CANCELLED = 1e-11
const MOST_SHOWN = 20

/**
 * Calculates every formula in the sandbox, and refuses the import unless each gives what the workbook stored.
 * Returns the cells that agree only to within rounding noise, with how far they may be off.
 */
export async function verify(
  draft: Draft,
  steps: Step[],
  inputs: Values,
  context: ImportContext,
): Promise<Map<Cell, number>> {
  const calculated = await calculateAll(draft, steps, inputs, context)
  const noisy = new Map<Cell, number>()
  const wrong: Cell[] = []
  const problems: Problem[] = []
  for (const [at, { formula, reads }] of steps.entries()) {
    const { values = [], terms = 0, quieter = [] } = calculated[at] ?? {}
    const readsAny = (cells: Cell[]): boolean => cells.some((cell) => reads.some((area) => holds(area, cell)))
    for (const [position, cell] of cellsIn(formula.area).entries()) {
      const [stored, got = null] = [cell.stored, values[position]]
      if (stored === null || agree(stored, got)) continue
      const gap = distance(stored, got) ?? Infinity
      const noise = Math.max(terms * CANCELLED, 4 * (distance(got, quieter[position]) ?? 0))
      if (gap <= noise) noisy.set(cell, noise)
      else if (gap <= RELATIVE && readsAny([...noisy.keys()])) noisy.set(cell, 10 * gap)
      else {
        // Only where a difference starts: the cells that read it differ as a matter of course.
        if (!readsAny(wrong)) problems.push(difference(cell, formula.text, got))
        if (problems.length === MOST_SHOWN || wrong.push(cell) > 100 * MOST_SHOWN)
          throw Refusal.ofProblems(problems)
      }
    }
  }
  if (problems.length > 0) throw Refusal.ofProblems(problems)
  return noisy
}

const distance = (a: unknown, b: unknown): number | undefined =>
  typeof a === 'number' && typeof b === 'number' ? Math.abs(a - b) : undefined

function agree(stored: Scalar, got: Scalar | null): boolean {
  if (isError(got) && !got.error.startsWith('#')) return false
  // LibreOffice has errors of its own, and saves them under other codes than Excel gives.
  if (isError(stored)) return isError(got) && (stored.error === '#N/A') === (got.error === '#N/A')
  if (typeof stored !== 'number' || typeof got !== 'number') return stored === got
  return Math.abs(stored - got) <= RELATIVE * Math.abs(stored)
}

function difference(cell: Cell, formula: string, got: Scalar | null): Problem {
  const show = (it: Scalar | null): string =>
    isError(it) ? it.error : typeof it === 'string' ? quote(it) : String(it)
  const path = placeOf(areaOf(cell))
  if (isError(got) && !got.error.startsWith('#'))
    return { path, message: `${path} (=${excerpt(formula)}) has no sure value: ${got.error}.` }
  return {
    path,
    message:
      `${path} (=${excerpt(formula)}) is ${show(cell.stored)} in the workbook, but ${show(got)} when translated. ` +
      `The stored values may be stale. ${RECALCULATE} If it still differs, write that formula another way.`,
  }
}

async function calculateAll(
  draft: Draft,
  steps: Step[],
  inputs: Values,
  { run }: ImportContext,
): Promise<Calculated[]> {
  const formulas = steps.map(({ formula: { area } }) => [area.sheet.name, addressOf(area)])
  const files = new Map(draft.files)
    .set('every_cell.py', readFileSync(join(import.meta.dir, 'every_cell.py'), 'utf8'))
    .set('every_cell.json', JSON.stringify({ inputs, formulas }))
  const check = {
    name: 'check',
    handler: 'every_cell:every_cell',
    outputs: [{ name: 'cells', type: 'String' }],
  }
  const trial = await run({ ...draft, files, functions: [check] }, check.name, {})
  if (trial.status === 'completed') return JSON.parse(String(trial.outputs.cells))
  if (trial.status === 'refused') throw Refusal.ofProblems(trial.problems)
  throw new Refusal(
    'invalid',
    `The translated workbook cannot be calculated: ${trial.error.error} Nothing was imported.`,
  )
}
