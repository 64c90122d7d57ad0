import {
  isAlias,
  isMap,
  isScalar,
  LineCounter,
  type ParsedNode,
  type Scalar,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml'
import { DEFAULT_LIMITS, describeLimit, type Limits } from './limits'
import type { Value } from './values/value'
import { quote } from './wording'
import { splitNumberIn } from './yaml-commas'
import { parseBounded } from './yaml-document'
import { explainYamlErrors, type YamlProblem } from './yaml-errors'

export interface YamlScalar {
  kind: 'scalar'
  line: number
  value: null | boolean | number | bigint | string
  /** As written, without quotes: `3.10` where the value is 3.1. */
  text: string
}

export interface YamlList {
  kind: 'list'
  line: number
  items: YamlNode[]
}

export interface YamlEntry {
  key: string
  /** The line of the key. */
  line: number
  node: YamlNode
}

export interface YamlMap {
  kind: 'map'
  line: number
  entries: Map<string, YamlEntry>
}

/** YAML with its aliases and `<<` merges resolved, where every part knows its line. */
export type YamlNode = YamlScalar | YamlList | YamlMap

export interface YamlReading {
  /** Null when the text cannot be read. A repeated key is a problem that still leaves a root. */
  root: YamlNode | null
  problems: YamlProblem[]
}

/**
 * Reads one YAML document that a user wrote. Keys are always text, and integers stay exact.
 * The caller bounds the size of `text`; what aliases add to it is bounded here.
 */
export function readYaml(text: string, limits: Limits = DEFAULT_LIMITS): YamlReading {
  const lineCounter = new LineCounter()
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line
  const document = parseBounded(text, lineCounter, limits.nesting)
  if (typeof document === 'number') return { root: null, problems: [tooDeep(lineAt(document), limits)] }
  const overflow = document.errors.find(({ code }) => code === 'RESOURCE_EXHAUSTION')
  if (overflow) return { root: null, problems: [tooDeep(lineAt(overflow.pos[0]), limits)] }
  if (document.errors.length > 0) return { root: null, problems: explainYamlErrors(document, text, lineAt) }
  return new TreeBuilder(lineAt, limits).build(document.contents)
}

/** The plain value of a node. */
export function yamlValue(node: YamlNode): Value {
  if (node.kind === 'scalar') return node.value
  if (node.kind === 'list') return node.items.map(yamlValue)
  return Object.fromEntries([...node.entries].map(([key, entry]) => [key, yamlValue(entry.node)]))
}

function tooDeep(line: number, limits: Limits): YamlProblem {
  return { line, message: `The YAML is nested deeper than ${describeLimit(limits, 'nesting')}.` }
}

interface Anchor {
  node: YamlNode
  /** About the number of characters that the node has once written out. */
  size: number
  height: number
}

class TreeBuilder {
  private readonly problems: YamlProblem[] = []
  private readonly anchors = new Map<string, Anchor>()
  private size = 0
  private sizeFromAliases = 0
  private deepest = 0
  private fatal: YamlProblem | null = null

  constructor(
    private readonly lineAt: (offset: number) => number,
    private readonly limits: Limits,
  ) {}

  build(contents: ParsedNode | null): YamlReading {
    const root = this.convert(contents, 0, 1)
    if (this.fatal) return { root: null, problems: [...this.problems, this.fatal] }
    return { root, problems: this.problems }
  }

  private convert(source: ParsedNode | null, depth: number, parentLine: number): YamlNode {
    if (source === null || this.fatal) return nothing(parentLine)
    const line = this.lineAt(source.range[0])
    if (isAlias(source)) return this.follow(source.source, depth, line)
    if (!isScalar(source) && depth >= this.limits.nesting) return this.stop(tooDeep(line, this.limits))

    const [sizeBefore, deepestBefore] = [this.size++, this.deepest]
    this.deepest = isScalar(source) ? depth : depth + 1
    let node: YamlNode
    if (isScalar(source)) node = this.scalar(source, line)
    else if (isMap(source)) node = this.map(source, depth, line)
    else node = { kind: 'list', line, items: source.items.map((item) => this.convert(item, depth + 1, line)) }
    if (!isScalar(source) && source.flow) this.checkCommas(source, line)
    if (source.anchor) {
      this.anchors.set(source.anchor, { node, size: this.size - sizeBefore, height: this.deepest - depth })
    }
    this.deepest = Math.max(this.deepest, deepestBefore)
    return node
  }

  private checkCommas(source: YAMLMap.Parsed | YAMLSeq.Parsed, line: number): void {
    const split = splitNumberIn(source)
    if (split === undefined) return
    const message = `${quote(split)} may be one number or two. Write numbers without commas, and a space after each comma.`
    this.problems.push({ line, message })
  }

  private follow(name: string, depth: number, line: number): YamlNode {
    const anchor = this.anchors.get(name)
    if (!anchor) {
      const message = `The alias *${name} needs a finished &${name} above it. If it is text, put it in quotes.`
      return this.stop({ line, message })
    }
    this.size += anchor.size
    this.sizeFromAliases += anchor.size
    this.deepest = Math.max(this.deepest, depth + anchor.height)
    if (this.deepest > this.limits.nesting) return this.stop(tooDeep(line, this.limits))
    if (this.sizeFromAliases > this.limits.manifestBytes) {
      const message = `The aliases expand to more than ${describeLimit(this.limits, 'manifestBytes')}.`
      return this.stop({ line, message })
    }
    return anchor.node
  }

  private scalar({ value, source: text }: Scalar.Parsed, line: number): YamlScalar {
    this.size += text.length
    if (typeof value === 'bigint') {
      return {
        kind: 'scalar',
        line,
        text,
        value: Number.isSafeInteger(Number(value)) ? Number(value) : value,
      }
    }
    if (typeof value === 'number' && !Number.isFinite(value)) {
      if (/\d/.test(text)) this.problems.push({ line, message: `${text} is too large for a number.` })
      return { kind: 'scalar', line, text, value: String(value) }
    }
    if (value === 0 && /^[-+0.]*[1-9]/.test(text)) {
      this.problems.push({ line, message: `${text} is too small for a number.` })
    }
    const isPlain = value === null || typeof value === 'number' || typeof value === 'boolean'
    return { kind: 'scalar', line, text, value: isPlain ? value : text }
  }

  private map(source: YAMLMap.Parsed, depth: number, mapLine: number): YamlMap {
    const entries = new Map<string, YamlEntry>()
    const ownLines = new Map<string, number>()
    for (const pair of source.items) {
      const key = this.convert(pair.key, depth + 1, mapLine)
      const { line } = key
      const node = this.convert(pair.value, depth + 1, line)
      if (this.fatal) break
      if (key.kind !== 'scalar') {
        this.problems.push({ line, message: 'A key must be text, not a list or a mapping.' })
      } else if (key.text === '<<' && isScalar(pair.key) && pair.key.type === 'PLAIN') {
        this.merge(node, entries, line)
      } else if (ownLines.has(key.text)) {
        const message = `"${key.text}" is already given on line ${ownLines.get(key.text)}. Remove or rename one.`
        this.problems.push({ line, message })
      } else {
        ownLines.set(key.text, line)
        entries.set(key.text, { key: key.text, line, node })
      }
    }
    return { kind: 'map', line: mapLine, entries }
  }

  private merge(node: YamlNode, into: Map<string, YamlEntry>, line: number): void {
    for (const source of node.kind === 'list' ? node.items : [node]) {
      if (source.kind === 'map') {
        for (const [key, entry] of source.entries) if (!into.has(key)) into.set(key, entry)
      } else this.problems.push({ line, message: 'Only a mapping can be merged with "<<".' })
    }
  }

  private stop(problem: YamlProblem): YamlNode {
    this.fatal = problem
    return nothing(problem.line)
  }
}

function nothing(line: number): YamlScalar {
  return { kind: 'scalar', line, value: null, text: '' }
}
