import { counted } from '../wording'

/** `rounding` is a difference within a part in 10¹², which a change of unit or of summing order can cause. */
export const CHANGE_KINDS = ['same', 'rounding', 'changed', 'added', 'removed'] as const

/** One thing as two calculations, A and B, have it. */
export interface Change {
  /** Such as `bolt.d` or `stress[2]`. */
  path: string
  kind: (typeof CHANGE_KINDS)[number]
  /** For reading, with units. Null where that side has nothing. */
  a: string | null
  b: string | null
  /** By how much, for reading. */
  by: string | null
  /** Of two numbers: B − A in `unit`, and that as a share of A where a share has meaning. */
  delta?: number
  unit?: string | null
  relative?: number
}

export const isChange = ({ kind }: Change): boolean => kind !== 'same' && kind !== 'rounding'

export const SECTIONS = { inputs: 'Inputs', outputs: 'Outputs', files: 'Files', record: 'What ran' } as const

export type Sections = Record<keyof typeof SECTIONS, Change[]>

interface Judged extends Sections {
  a: { status: string }
  b: { status: string }
  same_outputs: boolean
}

/** A comparison in a sentence or two. */
export function verdictOf({ a, b, same_outputs, inputs, outputs, files }: Judged): string {
  const given = [...inputs, ...files.filter(({ path }) => path.startsWith('inputs/'))]
  const ofInputs = given.some(isChange) ? 'The inputs differ.' : 'The inputs are the same.'
  const unfinished = Object.entries({ A: a, B: b }).filter(([, { status }]) => status !== 'completed')
  if (unfinished.length > 0) {
    const who = unfinished.length > 1 ? 'Neither completed' : `${unfinished[0]?.[0]} did not complete`
    return `${ofInputs} ${who}, so there are not two results to compare.`
  }
  if (!same_outputs) return `${ofInputs} The outputs differ.`
  const rounded = outputs.filter(({ kind }) => kind === 'rounding').length
  const but = rounded > 0 ? `, but for rounding in ${counted(rounded, 'place')}` : ''
  return `${ofInputs} The outputs are the same${but}.`
}

/** Compares two sets of named texts. */
export function compareTexts(a: Map<string, string>, b: Map<string, string>): Change[] {
  return [...new Set([...a.keys(), ...b.keys()])].map((path) => {
    const [left = null, right = null] = [a.get(path), b.get(path)]
    const kind = left === null ? 'added' : right === null ? 'removed' : left === right ? 'same' : 'changed'
    return { path, kind, a: left, b: right, by: null }
  })
}
