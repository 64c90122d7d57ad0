import type { Problem } from '../result'
import { quote } from '../wording'
import { withoutCaption } from './captions'
import type { Cell, TableRow } from './cell'
import type { Column } from './columns'

export type DecimalMark = 'point' | 'comma'

const TWO_MEANINGS = /^(\s*[-+−–]?[1-9]\d{0,2})([.,])(\d{3}(?![\d.,]|[eE][-+]?\d).*)$/s
const DIGITS = /^\s*[-+−–]?([.,]?\d[\d.,\s'’]*)/
const SWISS_GROUPS = /^\s*[-+−–]?\d{1,3}(?:['’]\d{3})+(?!\d)/

/** The decimal mark that a number shows by itself, as `12,5` and `1.250.000` do. */
function markShownBy(text: string): DecimalMark | undefined {
  const [last, before] = (DIGITS.exec(text)?.[1]?.match(/[.,]/g) ?? []).reverse()
  if (last === undefined) return undefined
  return (last === '.') === (before !== last) ? 'point' : 'comma'
}

const readsNumbers = ({ role, type, numeric }: Column): boolean =>
  role === 'input' && (numeric || type?.kind === 'object')

interface Seen {
  marks: Set<DecimalMark>
  /** The first cell of two meanings, by its mark. */
  doubts: Map<string, { line: number; text: string }>
}

/** Settles, for each column of numbers, whether `1,250` and `1.250` are a little over one or over a thousand. */
export class DecimalMarks {
  private readonly seen: (Seen | null)[]

  constructor(private readonly columns: Column[]) {
    this.seen = columns.map((column) =>
      readsNumbers(column) ? { marks: new Set(), doubts: new Map() } : null,
    )
  }

  observe({ line, cells }: TableRow): void {
    for (const [at, seen] of this.seen.entries()) {
      const text = withoutCaption(cells[at], this.columns[at]?.caption)
      if (!seen || typeof text !== 'string') continue
      const doubted = TWO_MEANINGS.exec(text)?.[2]
      const mark = doubted ? undefined : markShownBy(text)
      if (doubted) seen.doubts.getOrInsert(doubted, { line, text: text.trim() })
      else if (mark) seen.marks.add(mark)
    }
  }

  /**
   * A column's own cells decide. Failing that, `1,250` is refused, and `1.250` has a decimal point only where
   * nothing hints at a country that groups with points. Semicolons and tabs do, unless other columns show points.
   */
  settle(pointIsUsual: boolean, chosen?: DecimalMark): { marks: DecimalMark[]; problems: Problem[] } {
    const anywhere = new Set(this.seen.flatMap((seen) => [...(seen?.marks ?? [])]))
    const trustsPoints = !anywhere.has('comma') && (pointIsUsual || anywhere.has('point'))
    const problems: Problem[] = []
    const marks = this.seen.map((seen, at): DecimalMark => {
      const [own, rival] = seen?.marks ?? []
      const settled = chosen ?? (rival ? undefined : own)
      const doubt = seen?.doubts.get(',') ?? (trustsPoints ? undefined : seen?.doubts.get('.'))
      if (settled || !doubt) return settled ?? 'point'
      const meanings = `${doubt.text.replace(',', '.')} or ${doubt.text.replace(/[.,]/, '')}`
      problems.push({
        path: 'table.decimal',
        message: `Row ${doubt.line}, column ${quote(this.columns[at]?.header ?? '')}: ${doubt.text} could mean ${meanings}. Say which mark the decimals have, with --decimal point or --decimal comma.`,
      })
      return 'point'
    })
    return { marks, problems }
  }
}

/** The cell in a spelling that has one meaning. */
export function withMark(written: Cell, column: Column, mark: DecimalMark): Cell {
  const cell = withoutCaption(written, column.caption)
  if (typeof cell !== 'string' || !readsNumbers(column)) return cell
  const [, whole, sign, rest] = TWO_MEANINGS.exec(cell) ?? []
  const isDecimal = (sign === '.') === (mark === 'point')
  const text = sign
    ? `${whole}${isDecimal ? '.' : ''}${rest}`
    : cell.replace(SWISS_GROUPS, (digits) => digits.replace(/['’]/g, ''))
  // Where the port takes anything, only what is wholly a number is one.
  return column.numeric || /^[^\p{L}]*$/u.test(text) ? text : cell
}
