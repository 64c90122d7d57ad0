import {
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  type Pair,
  parse,
  parseDocument,
  type YAMLMap,
} from 'yaml'
import { quoteBrackets } from '../../model/quote-brackets'
import { Refusal } from '../../model/refusal'
import type { Value } from '../../model/values/value'

/** A manifest's text, with the place of each part. The library's own writer would lay the whole file out anew. */
export class YamlText {
  readonly top: YAMLMap
  private readonly document

  constructor(readonly text: string) {
    this.document = parseDocument(withoutBareBrackets(text), { uniqueKeys: false, merge: true })
    if (!isMap(this.document.contents)) throw new Refusal('invalid', 'The manifest must be a mapping.')
    this.top = this.document.contents
  }

  pair(key: string, map: unknown = this.top): Pair | undefined {
    return isMap(map) ? map.items.find((item) => isScalar(item.key) && item.key.value === key) : undefined
  }

  /** A scalar as it was written: 3.10 is not 3.1. */
  scalar(key: string): string | undefined {
    const node = this.pair(key)?.value
    return isScalar(node) && node.value !== null ? node.source : undefined
  }

  value(key: string): unknown {
    const node = this.pair(key)?.value
    return isNode(node) ? node.toJS(this.document) : undefined
  }

  /** From the start of a key to the end of its value, without the space that follows. */
  span({ key, value }: Pair): [start: number, end: number] {
    const [start, keyEnd] = (key as Node).range ?? [0, 0]
    return [start, this.endOf(value) ?? keyEnd]
  }

  /** What stands before this place on its line. */
  margin(offset: number): string {
    return this.text.slice(this.text.lastIndexOf('\n', offset - 1) + 1, offset)
  }

  lineEnd(offset: number): number {
    const end = this.text.indexOf('\n', offset)
    return end < 0 ? this.text.length : end
  }

  splice(start: number, end: number, content: string): string {
    return this.text.slice(0, start) + content + this.text.slice(end)
  }

  /** Keeps the kind of quotes where it can. Anything but a scalar stays as it is. */
  replaceScalar(node: unknown, value: string): string {
    if (!isScalar(node) || !node.range) return this.text
    const isBare = node.type === 'PLAIN' && node.value !== null && /^\w[\w.-]*$/.test(value) && isText(value)
    return this.splice(
      node.range[0],
      this.endOf(node) ?? node.range[1],
      isBare ? value : JSON.stringify(value),
    )
  }

  /** Sets a key at the top. The value is written as JSON, which is YAML too. */
  set(key: string, value: Value): string {
    const entry = `${this.top.flow ? JSON.stringify(key) : key}: ${flow(value)}`
    const pair = this.pair(key)
    if (pair) return this.splice(...this.span(pair), entry)
    const [start, end] = this.span(this.top.items.at(-1) as Pair)
    return this.after(start, end, entry, this.top.flow)
  }

  append(key: string, value: Value): string {
    const list = this.pair(key)?.value
    const last = isSeq(list) ? (list.items.at(-1) as Node | undefined) : undefined
    if (!isSeq(list) || !last?.range) {
      if (this.top.flow || this.pair(key)) return this.set(key, [value])
      const [start, end] = this.span(this.top.items.at(-1) as Pair)
      return this.after(start, end, `${key}:\n${this.margin(start)}  - ${flow(value)}`)
    }
    const end = this.endOf(last) ?? last.range[1]
    if (list.flow) return this.after(last.range[0], end, flow(value), true)
    return this.after(list.range?.[0] ?? 0, end, `- ${flow(value)}`)
  }

  /** Adds a sibling of what lies from `start` to `end`. */
  private after(start: number, end: number, entry: string, isFlow = false): string {
    const margin = this.margin(start)
    if (isFlow) return this.splice(end, end, `,${margin.trim() ? ' ' : `\n${margin}`}${entry}`)
    const lineEnd = this.lineEnd(end)
    return this.splice(lineEnd, lineEnd, `\n${margin}${entry}`)
  }

  private endOf(node: unknown): number | undefined {
    if (isMap(node) && !node.flow) return this.span(node.items.at(-1) as Pair)[1]
    if (isSeq(node) && !node.flow) return this.endOf(node.items.at(-1))
    return isNode(node) && node.range ? this.text.slice(0, node.range[1]).trimEnd().length : undefined
  }
}

/** Whether it needs no quotes, also for MecaPy's reader, to which `no` is a flag. */
const isText = (word: string): boolean =>
  [parse(word), parse(word, { version: '1.1' })].every((read) => read === word)

/** On one line, with spaces as a person would put them. */
const flow = (value: Value): string => JSON.stringify(value, null, 1).replace(/\n */g, ' ')

/**
 * `{ type: list[Force] }` is no YAML. Its usual repair adds quotes, and so would move all that follows. This one
 * blanks out the same text instead.
 */
function withoutBareBrackets(text: string): string {
  const repaired = quoteBrackets(text).split('\n')
  return text
    .split('\n')
    .map((line, index) => (line === repaired[index] ? line : blankBrackets(line)))
    .join('\n')
}

function blankBrackets(line: string): string {
  let depth = 0
  return line.replace(/"(?:\\.|[^"\\])*"|'[^']*'|./g, (piece, offset: number) => {
    const opens = piece === '[' && (depth > 0 || /[^\s:,[{-]\s*$/.test(line.slice(0, offset)))
    if (opens) depth++
    if (depth === 0) return piece
    if (piece === ']') depth--
    return '_'.repeat(piece.length)
  })
}
