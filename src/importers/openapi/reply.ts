import { isPortName } from '../../formats/names'
import { Refusal } from '../../model/refusal'
import { didYouMean } from '../../model/suggest'
import { recordOf } from '../../model/types/flatten-schema'
import { formatType } from '../../model/types/format-type'
import type { PortType } from '../../model/types/port-type'
import { containsObject } from '../../model/types/walk-type'
import { getOwn } from '../../model/values/own-keys'
import type { Value, Values } from '../../model/values/value'
import { quote } from '../../model/wording'
import type { DraftPort } from '../draft'
import { firstParagraph } from '../wrapper-code'
import type { Endpoint } from './endpoints'
import { type Described, readPort, unitOf } from './ports'
import { JSON_TYPE } from './request'

/** What a reply is held to. An API may add a choice or a field at any time, and that must not fail a job. */
function outputType(type: PortType, depth = 0): PortType {
  if (type.kind === 'struct' || type.kind === 'file' || (depth > 0 && type.nullable))
    return { kind: 'object' }
  if (type.kind === 'list' || type.kind === 'dict') return { ...type, item: outputType(type.item, depth + 1) }
  if (type.kind !== 'literal') return type
  if (type.members.every((member) => typeof member === 'string')) return { kind: 'string' }
  return type.members.every((member) => typeof member === 'number')
    ? { kind: 'number', name: 'Numeric' }
    : { kind: 'object' }
}

/** Null where the port cannot be declared: an output that holds an Object needs a widget, and only rows have one. */
function outputPort(port: Described): DraftPort | null {
  const type = outputType(port.type)
  const isTable = port.type.kind === 'list' && port.type.item.kind === 'struct'
  if (containsObject(type) && !isTable) return null
  const description = firstParagraph(port.description ?? '')
  return {
    name: port.name,
    type: formatType(type),
    unit: unitOf(port),
    description,
    widget: isTable ? 'table' : undefined,
  }
}

export interface Reply {
  /** How the package's `call` reads it. */
  kind: 'json' | 'text' | 'file' | 'status'
  outputs?: DraftPort[]
  /** Fields that the description does not promise, and which could be ports. */
  unpromised: string[]
}

function successOf(
  document: Values,
  operation: Values,
): [mediaType: string, schema: Value | undefined] | null {
  const responses = recordOf(operation.responses)
  const code = Object.keys(responses).find((key) => key.startsWith('2')) ?? 'default'
  const response = recordOf(responses[code])
  if (code === '204') return null
  const produces = [operation.produces ?? document.produces ?? []].flat().map(String)
  const content = recordOf(response.content)
  const types = document.swagger === undefined ? Object.keys(content) : produces
  const type = types.find((one) => JSON_TYPE.test(one)) ?? types[0] ?? 'application/json'
  return [type, response.schema ?? recordOf(content[type]).schema]
}

/** `asked` are fields to declare though the description does not promise them. */
export function replyOf(document: Values, { operation }: Endpoint, asked: string[]): Reply {
  const only = (kind: Reply['kind'], port: DraftPort | null): Reply => ({
    kind,
    outputs: port ? [port] : undefined,
    unpromised: [],
  })
  const success = successOf(document, operation)
  if (!success) return only('status', { name: 'status', type: 'Integer', description: 'The HTTP status' })
  const [mediaType, schema] = success
  const whole = readPort('result', schema, true)
  if (/^text\/(plain|markdown)/i.test(mediaType)) return only('text', { name: 'result', type: 'String' })
  if (!JSON_TYPE.test(mediaType) || whole.type.kind === 'file' || whole.keywords.type === 'file') {
    const widget = /^(image|audio|video)\//.exec(mediaType)?.[1]
    return only('file', { name: 'result', type: 'File', description: `The reply, as ${mediaType}`, widget })
  }
  if (whole.type.kind !== 'struct')
    return only('json', whole.type.nullable || whole.type.kind === 'dict' ? null : outputPort(whole))
  const properties = recordOf(whole.keywords.properties)
  const fields = whole.type.fields.flatMap(({ name, required }) => {
    const field = readPort(name, getOwn(properties, name), required)
    const port = isPortName(name) && !name.startsWith('_') && !field.keywords.writeOnly && outputPort(field)
    return port ? { port, isSure: (required && !field.type.nullable) || asked.includes(name) } : []
  })
  const outputs = fields.filter(({ isSure }) => isSure).map(({ port }) => port)
  const unpromised = fields.filter(({ isSure }) => !isSure).map(({ port }) => port.name)
  return { kind: 'json', outputs: outputs.length > 0 ? outputs : undefined, unpromised }
}

export function checkAskedOutputs(asked: string[], replies: Reply[]): void {
  const known = replies.flatMap(({ outputs = [], unpromised }) => [
    ...outputs.map(({ name }) => name),
    ...unpromised,
  ])
  const problems = asked
    .filter((name) => !known.includes(name))
    .map((name) => ({
      path: 'outputs',
      message: `No reply has a field ${quote(name)} that can be a port.${didYouMean(name, known)}`,
    }))
  if (problems.length > 0) throw Refusal.ofProblems(problems)
}
