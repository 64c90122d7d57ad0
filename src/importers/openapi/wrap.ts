import type { Values } from '../../model/values/value'
import type { DraftFunction } from '../draft'
import { bracketed, functionCode, Identifiers, pythonText } from '../wrapper-code'
import { type Credential, credentialsOf } from './credentials'
import type { Endpoint } from './endpoints'
import { annotationOf, type Described, inputPort, readPort } from './ports'
import { type Reply, replyOf } from './reply'
import { type Part, type Place, requestOf } from './request'

/** An endpoint as a function of the package. */
export interface Wrapped {
  endpoint: Endpoint
  fn: DraftFunction
  code: string
  inputs: Described[]
  credentials: Credential[]
  reply: Reply
}

type Input = Part & { port: Described }

const MAPPINGS: Place[] = ['path', 'query', 'headers', 'cookies', 'fields', 'form']

function valueCode({ port: { name, type, default: fallback }, place, separator, style }: Input): string {
  // A file or a text that is JSON already is sent as it is.
  if (style === 'json' && !(place === 'form' && ['file', 'string'].includes(type.kind)))
    return `web.as_json(${name})`
  const hasItems = ['list', 'struct', 'dict', 'object'].includes(type.kind)
  if (hasItems && style === 'assigned') return `web.assigned(${name})`
  if (hasItems && separator) return `web.joined(${name}, ${pythonText(separator)})`
  const hasDefaultItems = typeof fallback === 'object' && Object.keys(fallback ?? {}).length > 0
  const value = hasDefaultItems && place !== 'fields' ? `web.some(${pythonText(name)}, ${name})` : name
  return style === 'deep' ? `web.Deep(${value})` : value
}

function callCode(
  server: string,
  { method, path }: Endpoint,
  inputs: Input[],
  credentials: Credential[],
  more: string[],
): string {
  const mappings = MAPPINGS.flatMap((place) => {
    const items = [
      ...inputs
        .filter((input) => input.place === place)
        .map((input) => `${pythonText(input.key)}: ${valueCode(input)}`),
      ...credentials
        .filter((one) => one.place === place)
        .map(({ key, code }) => `${pythonText(key)}: ${code}`),
    ]
    return items.length > 0 ? bracketed(`${place}={`, items, '}', 2) : []
  })
  const whole = inputs
    .filter(({ place }) => !MAPPINGS.includes(place))
    .map(({ place, port }) => `${place}=${port.name}`)
  return bracketed(
    'return web.call(',
    [pythonText(method), `${server} + ${pythonText(path)}`, ...mappings, ...whole, ...more],
    ')',
    1,
  )
}

/** `server` is the name of the constant that holds the address. */
export function wrap(
  document: Values,
  endpoint: Endpoint,
  name: string,
  server: string,
  outputs: string[],
): Wrapped {
  const { parts, mediaType } = requestOf(document, endpoint)
  const credentials = credentialsOf(document, endpoint)
  const reply = replyOf(document, endpoint, outputs)
  const names = new Identifiers(['web', server])
  // A key that is also listed as a parameter must not be typed into a form, which keeps it in the history.
  const isCredential = (part: Part): boolean =>
    credentials.some(({ place, key }) => place === part.place && key.toLowerCase() === part.key.toLowerCase())
  const inputs = parts
    .filter((part) => !isCredential(part))
    .map((part) => ({ ...part, port: readPort(names.take(part.key), part.schema, part.required) }))
  // In a PATCH, a default that was sent would overwrite what is there.
  const ports = inputs.map(({ port }) => inputPort(port, endpoint.method !== 'PATCH'))
  const parameters = inputs.map(({ port }, index) => ({
    name: port.name,
    annotation: annotationOf(port.type),
    fallback: ports[index]?.required === false ? 'None' : undefined,
  }))
  const more = [
    ...(mediaType && mediaType !== 'application/json' ? [`media_type=${pythonText(mediaType)}`] : []),
    ...(reply.kind === 'json' ? [] : [`reply=${pythonText(reply.kind)}`]),
  ]
  const description = endpoint.summary || endpoint.label
  return {
    endpoint,
    fn: { name, handler: `endpoints:${name}`, description, inputs: ports, outputs: reply.outputs },
    code: functionCode(name, parameters, description, callCode(server, endpoint, inputs, credentials, more)),
    inputs: inputs.map(({ port }) => port),
    credentials,
    reply,
  }
}
