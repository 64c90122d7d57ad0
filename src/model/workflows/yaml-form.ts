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
    return entry ? valueFor(entry.node, type) : null
  }
}
