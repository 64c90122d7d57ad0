import type { Area, Scalar } from './book'

export interface Reference {
  kind: 'area'
  area: Area
  /** Whether each end moves with the formula when that is filled down. */
  moves: { top: boolean; bottom: boolean }
  /** It was `A:A` or `1:1`, and has been cut one blank row or column after the cells in use. */
  whole?: 'columns' | 'rows'
}

/** A formula whose names, tables and ranges are settled. */
export type Expression =
  | Reference
  | { kind: 'literal'; value: Scalar }
  | { kind: 'array'; rows: Scalar[][] }
  | { kind: 'operator'; operator: string; operands: Expression[] }
  | { kind: 'call'; name: string; operands: Expression[] }
  /** `INDEX(…):INDEX(…)`, which lies somewhere in `within`. */
  | { kind: 'span'; within: Area; operands: Expression[] }

export const literal = (value: Scalar): Expression => ({ kind: 'literal', value })

/** Why a formula cannot be converted, and the way on: a sentence without its full stop. */
export class Untranslatable extends Error {}

export function walk(
  expression: Expression,
  visit: (expression: Expression, parent?: Expression) => void,
  parent?: Expression,
): void {
  visit(expression, parent)
  if ('operands' in expression) for (const operand of expression.operands) walk(operand, visit, expression)
}

export function areasIn(expression: Expression): Area[] {
  const areas: Area[] = []
  walk(expression, (part) => {
    if (part.kind === 'area') areas.push(part.area)
    else if (part.kind === 'span') areas.push(part.within)
  })
  return areas
}
