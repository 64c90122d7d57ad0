import type { Problem } from '../result'
import { didYouMean } from '../suggest'
import type { Values } from '../values/value'
import { quote } from '../wording'
import { type Column, columnFor, type Signature } from './columns'
import { InputNames } from './headers'
import { whyNotGiven, whyUnitFails } from './match-columns'
import { type Axis, readRange } from './ranges'

export interface Varied {
  input: string
  range: string
}

/** An axis and a column for each input that varies. */
export function readGrid(
  varied: Varied[],
  signature: Signature,
  fixed: Values,
): { axes: Axis[]; columns: Column[]; problems: Problem[] } {
  const names = new InputNames(signature)
  const grid = { axes: [] as Axis[], columns: [] as Column[], problems: [] as Problem[] }
  for (const { input, range } of varied) {
    const found = names.find(input, true)
    const fault = found
      ? (whyNotGiven(found.place, grid.columns, fixed) ?? whyUnitFails(found.place, found.unit))
      : `There is no input ${quote(input)} to vary.${didYouMean(input, names.all)}`
    if (fault) grid.problems.push({ path: input, message: fault })
    if (fault || !found) continue
    const axis = readRange(range, found.place, found.unit)
    if (axis.ok) {
      grid.axes.push(axis.value)
      grid.columns.push(columnFor('input', found.place, axis.value.unit))
    } else grid.problems.push(...axis.problems)
  }
  return grid
}
