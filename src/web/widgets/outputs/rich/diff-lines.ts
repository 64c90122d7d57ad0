import { structuredPatch } from 'diff'

export interface DiffLine {
  /** `…` stands for lines that did not change, and `\` for a remark. */
  sign: ' ' | '+' | '-' | '…' | '\\'
  text: string
  before?: number
  after?: number
}

/** Finding the shortest difference takes the square of this many steps. */
const MAX_EDITS = 2000

/** The changed lines with some around them. `isShortest` is false if too many differ to pair them up. */
export function diffLines(before: string, after: string): { lines: DiffLine[]; isShortest: boolean } {
  const patch = structuredPatch('', '', before, after, '', '', {
    context: 3,
    maxEditLength: MAX_EDITS,
    stripTrailingCr: true,
  })
  const signed = (sign: string, text: string): string[] =>
    text === ''
      ? []
      : text
          .replace(/\r?\n$/, '')
          .split(/\r?\n/)
          .map((line) => sign + line)
  const hunks = patch?.hunks ?? [
    { oldStart: 1, newStart: 1, lines: [...signed('-', before), ...signed('+', after)] },
  ]
  const lines = hunks.flatMap(({ oldStart, newStart, lines: changed }) => {
    const next = { before: oldStart, after: newStart }
    const numbered = changed.map((line): DiffLine => {
      const sign = line[0] as DiffLine['sign']
      return {
        sign,
        text: line.slice(1),
        ...((sign === ' ' || sign === '-') && { before: next.before++ }),
        ...((sign === ' ' || sign === '+') && { after: next.after++ }),
      }
    })
    return oldStart > 1 ? [{ sign: '…' as const, text: '' }, ...numbered] : numbered
  })
  return { lines, isShortest: patch !== undefined }
}
