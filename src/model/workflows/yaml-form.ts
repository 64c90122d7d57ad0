import { didYouMean } from '../suggest'
import type { PortType } from '../types/port-type'
import type { Value } from '../values/value'
import { valueFor } from '../values/yaml-value'
import { listed, quote } from '../wording'
import type { YamlEntry, YamlNode } from '../yaml'
import { addFinding, emptyReport } from './report'

/** In a source such as `inputs.power`, this stands where a node's key would. */
export const INPUTS = 'inputs'

export type Entries = Map<string, YamlEntry>

const isBlank = (node: YamlNode): boolean => node.kind === 'scalar' && node.value === null

/** Takes the parts of a workflow file apart, and notes each that has the wrong shape. */
export class YamlForm {
  readonly report = emptyReport()
  /** Each `12,5` of the text, after the number of its line. */
  private readonly tightCommas: Set<string>

  constructor(text: string) {
    const onLine = (line: string, index: number): string[] =>
      [...line.matchAll(/(?<!\d)\d+,(?=(\d+))/g)].map(([left, right]) => `${index + 1} ${left}${right}`)
    this.tightCommas = new Set(text.split('\n').flatMap(onLine))
  }

  complain({ line }: { line: number }, reason: string): undefined {
    addFinding(this.report, 'malformed', { reason, line })
  }

  /** Its entries, all of which must be `known` where that is given. A blank has none. */
  mapping(entry: YamlEntry | undefined, known?: string[]): Entries {
    if (!entry || isBlank(entry.node)) return new Map()
    if (entry.node.kind !== 'map') {
      this.complain(entry, `${quote(entry.key)} must be a mapping, as in ${known?.[0] ?? 'name'}: …`)
      return new Map()
    }
    for (const inner of entry.node.entries.values()) {
      if (!known || known.includes(inner.key)) continue
      const advice = /^\d/.test(inner.key)
        ? ' Within { }, put a number that has a comma in quotes.'
        : didYouMean(inner.key, known) || ` It takes ${listed(known, 'and')}.`
      this.complain(inner, `${quote(entry.key)} takes no ${quote(inner.key)}.${advice}`)
    }
    return entry.node.entries
  }

  /** As written, so `1.10` keeps its zero. */
  text(entry: YamlEntry | undefined): string | undefined {
    if (!entry || isBlank(entry.node)) return undefined
    return entry.node.kind === 'scalar'
      ? entry.node.text
      : this.complain(entry, `${quote(entry.key)} must be text.`)
  }

  /** One name, or a list of them. */
  names(entry: YamlEntry | undefined): string[] {
    if (!entry) return []
    const items = entry.node.kind === 'list' ? entry.node.items : [entry.node]
    return items.flatMap((node) => this.text({ ...entry, node }) ?? [])
  }

  value(entry: YamlEntry | undefined, type?: PortType): Value {
    if (!entry) return null
    this.checkCommas(entry.node)
    return valueFor(entry.node, type)
  }

  /** YAML reads `[12,5 mm]` as the two items 12 and 5 mm. */
  private checkCommas(node: YamlNode): void {
    if (node.kind === 'map') for (const entry of node.entries.values()) this.checkCommas(entry.node)
    if (node.kind !== 'list') return
    for (const [index, item] of node.items.entries()) {
      this.checkCommas(item)
      const before = node.items[index - 1]
      if (before?.kind !== 'scalar' || item.kind !== 'scalar' || !Number.isInteger(before.value)) continue
      const digits = `${before.text.replace(/^[-+]/, '')},${/^\d*/.exec(item.text)?.[0]}`
      if (typeof item.value !== 'string' || !this.tightCommas.has(`${item.line} ${digits}`)) continue
      const joined = quote(`${before.text},${item.text}`)
      this.complain(item, `${joined} may be one number or two. Write a point, or a space after the comma.`)
    }
  }
}
