import { fail, type Result, succeed } from '../result'
import { didYouMean } from '../suggest'
import { formatType } from '../types/format-type'
import type { Port, PortType } from '../types/port-type'
import { fieldNameOf } from '../types/walk-type'
import { excerpt, listed, quote } from '../wording'
import { carriedType, type TableOutput } from './table-rows'

/** The type of a port that is not known yet, or is wrong. Its edges are not judged. Told by identity. */
export const UNTYPED: PortType = { kind: 'object' }

/** What a `source_port` names. */
export interface Source {
  output: string
  pick: string[]
  type: PortType
  /** Where the output is a table: the columns that are carried. */
  columns?: Port[]
}

const indexes = new WeakMap<Port[], Map<string, Port>>()

export function portNamed(ports: Port[], name: string): Port | undefined {
  const index = indexes.get(ports) ?? new Map(ports.map((port) => [port.name, port]))
  indexes.set(ports, index)
  return index.get(name)
}

/** A sentence to append when none of `ports` is called `name`. */
export function adviceOnPorts(name: string, ports: Port[]): string {
  const names = ports.slice(0, 200).map((port) => port.name)
  return didYouMean(name, names) || ` It has ${listed(names, 'and') || 'none'}.`
}

/** Names may hold dots themselves, so the longest that fits is meant. */
function leading(path: string, find: (name: string) => Port | undefined): [Port, string | null] | undefined {
  for (let end = path.length; end > 0; end = path.lastIndexOf('.', end - 1)) {
    const port = find(path.slice(0, end))
    if (port) return [port, end < path.length ? path.slice(end + 1) : null]
  }
  return undefined
}

/** Finds the output, and the fields within it, that `path` names. A problem continues the node's name. */
export function findSource(outputs: Port[], path: string): Result<Source> {
  const found = leading(path, (name) => portNamed(outputs, name))
  if (!found) return fail('', `has no output ${quote(path)}.${adviceOnPorts(path, outputs)}`)
  const output: TableOutput = found[0]
  let [type, rest] = [carriedType(output), found[1]]
  const pick: string[] = []
  let lists = 0
  while (rest !== null && type !== UNTYPED) {
    for (; type.kind === 'list'; lists++) type = type.item
    const holder = type
    const fields = holder.kind === 'struct' ? holder.fields : []
    const field = leading(rest, (name) =>
      portNamed(fields, holder.kind === 'struct' ? fieldNameOf(holder, name) : name),
    )
    if (!field) {
      const place = `${[output.name, ...pick].join('.')}, which is ${excerpt(formatType(holder))}`
      return fail('', `has no field ${quote(rest)} in ${place}.${adviceOnPorts(rest, fields)}`)
    }
    pick.push(field[0].name)
    ;[{ type }, rest] = field
  }
  for (; lists > 0; lists--) type = { kind: 'list', item: type }
  const columns = output.row?.fields.filter(({ name }) => name === (pick[0] ?? name))
  return succeed({ output: output.name, pick, type, ...(columns && { columns }) })
}
