import { messageOf } from '../../model/refusal'
import { grouped } from '../../model/wording'

// A calculation note, before it is HTML or Markdown. Every string is plain text unless it says otherwise,
// and only the two writers know how to escape it.

export interface RichCell {
  text: string
  /** In small print below. */
  detail?: string
  look?: 'code' | 'strong'
}

export type Cell = string | RichCell

export interface Column {
  heading: string
  isNumeric?: boolean
}

export type Block =
  | { kind: 'heading'; level: 2 | 3 | 4; text: string }
  | { kind: 'paragraph'; text: string; isSmall?: boolean }
  /** What a checker must not miss. */
  | { kind: 'statement'; tone: 'bad' | 'warn' | 'good'; text: string }
  | { kind: 'facts'; facts: [name: string, value: Cell][] }
  | { kind: 'table'; columns: Column[]; rows: Cell[][]; isNumbered?: boolean }
  | { kind: 'code'; text: string }
  | { kind: 'formula'; latex: string }
  /** `svg` is markup of our own making, never a tool's. */
  | { kind: 'drawing'; svg: string; summary: string }
  /** `url` is a data URL of our own making. In an `<img>`, even an SVG runs nothing and fetches nothing. */
  | { kind: 'image'; url: string; summary: string; caption?: string }
  | { kind: 'signatures'; roles: string[] }

export interface Note {
  title: string
  subtitle: string
  /** Of the job or run. It stands on every page. */
  id: string
  blocks: Block[]
}

/** How much of a large value a note shows. What is left out is always stated. */
export const MOST = {
  rows: 200,
  columns: 24,
  cellCharacters: 500,
  textCharacters: 20_000,
  imageBytes: 4_000_000,
  chartMarks: 20_000,
  /** For all the values of one note together. */
  noteBytes: 20_000_000,
  drawnNodes: 60,
  detailedNodes: 200,
}

export const heading = (level: 2 | 3 | 4, text: string): Block => ({ kind: 'heading', level, text })
export const paragraph = (text: string): Block => ({ kind: 'paragraph', text })
export const smallPrint = (text: string): Block => ({ kind: 'paragraph', text, isSmall: true })
export const code = (text: string): RichCell => ({ text, look: 'code' })
export const richCell = (cell: Cell): RichCell => (typeof cell === 'string' ? { text: cell } : cell)

export function facts(all: Record<string, Cell | null | undefined | false>): Block {
  const given = Object.entries(all).filter((fact): fact is [string, Cell] => Boolean(fact[1]))
  return { kind: 'facts', facts: given }
}

/** Nothing when all is shown. */
export function leftOut(shown: number, total: number, plural: string): Block[] {
  if (total <= shown) return []
  const rest = `the other ${grouped(total - shown)} are left out of this note`
  return [smallPrint(`The first ${grouped(shown)} of ${grouped(total)} ${plural} are shown; ${rest}.`)]
}

/** Never ends within a number, which would then read as another. */
export function startOf(text: string, most: number): string {
  let end = most
  while (end > 0 && /^[\d.e+-]{2}$/.test(text.slice(end - 1, end + 1))) end--
  return text.slice(0, end || most)
}

export function shortened(text: string, most = MOST.cellCharacters): string {
  if (text.length <= most) return text
  const shown = startOf(text, most)
  return `${shown}… (${grouped(text.length - shown.length)} more characters are left out)`
}

export function codeBlocks(text: string): Block[] {
  const shown = startOf(text, MOST.textCharacters)
  return [{ kind: 'code', text: shown }, ...leftOut(shown.length, text.length, 'characters')]
}

export function tableBlocks(columns: Column[], rows: Cell[][], total = rows.length): Block[] {
  const shown = rows.slice(0, MOST.rows)
  return total === 0 ? [] : [{ kind: 'table', columns, rows: shown }, ...leftOut(shown.length, total, 'rows')]
}

/** Without what would hide text or turn its order round, as an override could turn 12 into 21. */
export function visible(text: string): string {
  return text
    .toWellFormed()
    .replace(/\r\n?/g, '\n')
    .replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, '\ufffd')
}

/** The room that is left in one note, which many large values could otherwise make too big to open. */
export class Room {
  private left = MOST.noteBytes

  /** `make` is not called once the note is full. */
  async fit(what: string, make: () => Block[] | Promise<Block[]>): Promise<Block[]> {
    if (this.left <= 0) return [smallPrint(`${what} is left out: this note has reached its largest size.`)]
    // One value that cannot be set must not cost the whole note.
    const blocks = await Promise.try(make).catch((error) => [
      smallPrint(`${what} is left out, as it could not be set: ${messageOf(error)}`),
    ])
    this.left -= JSON.stringify(blocks).length
    return blocks
  }
}
