import type { Port } from '../../../model/types/port-type'
import type { SchemaReading } from '../../../model/types/read-schema'
import { type PortFinding, warning } from './findings'
import { walkPorts } from './walk-ports'

const DEEP = 3
const MAX_NOTES_PER_PORT = 5

/** Warns of inputs that are only loosely checked. Where the manifest gives a full type, none is. */
export function loosenessFindings(
  inputs: Port[],
  notes: SchemaReading['loose'],
  declared: boolean,
): PortFinding[] {
  const notesByPort = Map.groupBy(notes, ({ path }) => path.split(/[.[]/)[0])
  return inputs.flatMap((port) => {
    const nodes = [...walkPorts([port])]
    const fullyTyped = declared && nodes.every(({ type }) => type.kind !== 'object')
    const messages = (notesByPort.get(port.name) ?? [])
      .filter(({ reason }) => !fullyTyped || reason.endsWith('not enforced'))
      .slice(0, MAX_NOTES_PER_PORT)
      .map(({ path, reason }) => `"${path}" ${reason}.`)
    if (!declared && nodes.some(({ depth }) => depth >= DEEP)) {
      messages.push(
        `"${port.name}" is deeply nested, which makes it hard to fill in. Consider flatter inputs.`,
      )
    }
    return [...new Set(messages)].map((message) => warning('types_supported', message))
  })
}
