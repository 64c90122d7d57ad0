import type { SweepColumn } from '../../../api/schemas/sweeps'

export type Direction = 'max' | 'min' | 'max_abs'

export const DIRECTIONS: [Direction, string][] = [
  ['max_abs', 'Largest in size'],
  ['max', 'Highest'],
  ['min', 'Lowest'],
]

const BAD_WHEN_LOW = /safety|margin|reserve|life|(?:^|[._])(?:fos|sf)(?:$|_)/i
const BAD_WHEN_LARGE = /utili[sz]ation|damage|stress|mises|deflection|displacement/i
/** A limit is often repeated among the outputs, and says nothing of the case. */
const LIMIT = /allow|required|limit|area/i

export const usualDirection = ({ name }: Pick<SweepColumn, 'name'>): Direction =>
  BAD_WHEN_LOW.test(name) ? 'min' : 'max_abs'

/** The output that most likely says how bad a case is. */
export function likelyMeasure<Column extends Pick<SweepColumn, 'name'>>(
  outputs: Column[],
): Column | undefined {
  const named = (pattern: RegExp): Column | undefined =>
    outputs.find(({ name }) => pattern.test(name) && !LIMIT.test(name))
  return named(BAD_WHEN_LOW) ?? named(BAD_WHEN_LARGE) ?? outputs[0]
}
