import { type Area, sizeOf } from './book'
import { type Expression, Untranslatable } from './expression'
import { PARAMETERS, parameterAt } from './functions'

export const partsOf = (expression: Expression): number =>
  'operands' in expression ? expression.operands.reduce((sum, operand) => sum + partsOf(operand), 1) : 1

/** The cells among which one end of a range lies. */
export function reach(end: Expression): Area {
  if (end.kind === 'area') return end.area
  if (end.kind === 'call' && end.name === 'INDEX' && end.operands[0]) return reach(end.operands[0])
  throw new Untranslatable('The end of a range must be a cell or an INDEX. Write it with INDEX')
}

/** Whether only a job can tell if it is one cell: a position of 0 makes INDEX give a whole row or column. */
export const mayBeRange = (expression: Expression): boolean =>
  expression.kind === 'span' || (expression.kind === 'call' && expression.name === 'INDEX')

/** Whether it has a value for each cell of some range. */
export function spreads(expression: Expression): boolean {
  if (expression.kind === 'area') return sizeOf(expression.area) > 1
  if (expression.kind !== 'call') return 'operands' in expression && expression.operands.some(spreads)
  const parameters = PARAMETERS.get(expression.name) ?? ''
  return expression.operands.some(
    (it, at) => !'ras'.includes(parameterAt(parameters, at) ?? 'r') && spreads(it),
  )
}
