import type { JsonSchema } from '../definition'
import { compilePattern } from '../values/pattern'
import { isRecord, type Value } from '../values/value'
import { choicesOf, type FlatSchema, flattenSchema, listOf, recordOf } from './flatten-schema'
import type { NumberName, NumberType, Port, PortType, StringType } from './port-type'

// References can make a short schema describe a huge or endless type.
const MAX_NODES = 20_000
const MAX_DEPTH = 24

export interface SchemaReading {
  ports: Port[]
  /** What is only loosely checked. `reason` ends a sentence that starts with the path. */
  loose: { path: string; reason: string }[]
  /** The keywords that each type in `ports` was made from. */
  origins: Map<PortType, JsonSchema>
  /** The schema forbids properties that it does not list. */
  closed: boolean
}

/** Reads any schema, however it is written, without throwing. */
export function readSchema(schema: JsonSchema): SchemaReading {
  const reader = new SchemaReader(schema)
  const { keywords } = flattenSchema(schema, schema)
  const ports = reader.fields(keywords, '', 0)
  return {
    ports,
    loose: reader.loose,
    origins: reader.origins,
    closed: keywords.additionalProperties === false,
  }
}

class SchemaReader {
  readonly loose: SchemaReading['loose'] = []
  readonly origins = new Map<PortType, JsonSchema>()
  private readonly ancestors = new Set<Value | undefined>()
  private nodes = 0

  constructor(private readonly root: JsonSchema) {}

  fields(keywords: JsonSchema, parent: string, depth: number): Port[] {
    const required = new Set(listOf(keywords.required))
    return Object.entries(recordOf(keywords.properties)).map(([name, node]) => {
      const type = this.type(node, parent ? `${parent}.${name}` : name, depth)
      const own = this.origins.get(type) ?? {}
      const port: Port = { name, type, required: required.has(name) || own.required === true }
      const examples = own.example === undefined ? listOf(own.examples) : [own.example]
      if (typeof own.title === 'string' && own.title) port.label = own.title
      if (typeof own.description === 'string' && own.description) port.description = own.description
      if (own.default !== undefined && own.default !== null && type.kind !== 'file')
        port.default = own.default
      if (examples.length > 0) port.examples = examples
      return port
    })
  }

  private type(node: Value | undefined, path: string, depth: number): PortType {
    if (this.ancestors.has(node))
      return this.anything(path, 'contains itself, so its deeper levels are not checked')
    if (depth > 0 && (++this.nodes > MAX_NODES || depth > MAX_DEPTH)) {
      return this.anything(path, 'is nested too deeply to be checked')
    }
    const flat = flattenSchema(node, this.root)
    if (flat.loose) this.loose.push({ path, reason: flat.loose })
    if (isRecord(node)) this.ancestors.add(node)
    const type = this.bareType(flat, path, depth)
    this.ancestors.delete(node)
    if (flat.nullable) type.nullable = true
    this.origins.set(type, flat.keywords)
    return type
  }

  private bareType({ keywords, types }: FlatSchema, path: string, depth: number): PortType {
    const choices = choicesOf(keywords).filter((choice) => choice !== null)
    if (choices.length > 0 && choices.every(isMember))
      return { kind: 'literal', members: [...new Set(choices)] }
    if (types.length > 1) {
      const numeric = types.every((type) => type === 'number' || type === 'integer')
      return numeric
        ? numberType('Numeric', keywords)
        : this.anything(path, 'is a union, so any value is accepted')
    }
    const type = types[0] ?? impliedType(keywords)
    switch (type) {
      case 'number':
        return numberType(keywords['x-numeric'] || types.length === 0 ? 'Numeric' : 'Float', keywords)
      case 'integer':
        return numberType('Integer', keywords)
      case 'boolean':
        return { kind: 'boolean' }
      case 'string':
        return this.text(keywords, path, depth)
      case 'array':
        return this.list(keywords, path, depth)
      case 'object':
        return this.object(keywords, path, depth)
      case undefined:
        return { kind: 'object' }
      default:
        return this.anything(path, `has the unknown type "${type}", so any value is accepted`)
    }
  }

  private text(keywords: JsonSchema, path: string, depth: number): PortType {
    if (keywords.format === 'binary') {
      if (depth === 0) return { kind: 'file', extensions: [] }
      this.loose.push({ path, reason: 'is a file inside another value, so it takes text and no upload' })
    }
    const type: StringType = { kind: 'string', ...numbers(keywords, ['minLength', 'maxLength']) }
    if (typeof keywords.pattern !== 'string') return type
    if (compilePattern(keywords.pattern)) return { ...type, pattern: keywords.pattern }
    const reason = `has the pattern ${keywords.pattern}, which JavaScript cannot compile, so it is not enforced`
    this.loose.push({ path, reason })
    return type
  }

  private list(keywords: JsonSchema, path: string, depth: number): PortType {
    const isTuple = Array.isArray(keywords.items) || Array.isArray(keywords.prefixItems)
    if (isTuple) this.loose.push({ path, reason: 'is a tuple, which is checked only as a list' })
    const item = this.type(isTuple ? undefined : keywords.items, `${path}[]`, depth + 1)
    return { kind: 'list', item, ...numbers(keywords, ['minItems', 'maxItems']) }
  }

  private object(keywords: JsonSchema, path: string, depth: number): PortType {
    const fields = this.fields(keywords, path, depth + 1)
    const others = keywords.additionalProperties
    if (fields.length === 0) return { kind: 'dict', item: this.type(others, `${path}[]`, depth + 1) }
    return { kind: 'struct', fields, ...(others !== false && { open: true }) }
  }

  private anything(path: string, reason: string): PortType {
    this.loose.push({ path, reason })
    return { kind: 'object' }
  }
}

function isMember(value: Value): value is string | number | boolean {
  return ['string', 'number', 'boolean'].includes(typeof value)
}

function impliedType(keywords: JsonSchema): string | undefined {
  if (isRecord(keywords.properties)) return 'object'
  if (keywords.items !== undefined) return 'array'
  if (keywords.format === 'binary' || keywords.pattern !== undefined) return 'string'
  return Object.keys(numbers(keywords, BOUNDS)).length > 0 ? 'number' : undefined
}

const BOUNDS = ['minimum', 'exclusiveMinimum', 'maximum', 'exclusiveMaximum'] as const

function numbers<Key extends string>(keywords: JsonSchema, keys: readonly Key[]): { [K in Key]?: number } {
  const found: { [K in Key]?: number } = {}
  for (const key of keys) {
    const value = keywords[key]
    if (typeof value === 'number' || typeof value === 'bigint') found[key] = Number(value)
    if (!Number.isFinite(found[key])) delete found[key]
  }
  return found
}

function numberType(name: NumberName, keywords: JsonSchema): NumberType {
  const { minimum, maximum, ...exclusive } = numbers(keywords, BOUNDS)
  const type: NumberType = { kind: 'number', name, ...exclusive }
  // In draft 4, `exclusiveMinimum: true` changes the meaning of `minimum`.
  if (minimum !== undefined)
    type[keywords.exclusiveMinimum === true ? 'exclusiveMinimum' : 'minimum'] = minimum
  if (maximum !== undefined)
    type[keywords.exclusiveMaximum === true ? 'exclusiveMaximum' : 'maximum'] = maximum
  return type
}
