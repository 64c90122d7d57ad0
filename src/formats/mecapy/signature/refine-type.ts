import type { JsonSchema } from '../../../model/definition'
import { writeJson } from '../../../model/json'
import { didYouMean } from '../../../model/suggest'
import { listOf } from '../../../model/types/flatten-schema'
import { formatType } from '../../../model/types/format-type'
import type {
  ListType,
  LiteralType,
  NumberType,
  Port,
  PortType,
  StructType,
} from '../../../model/types/port-type'
import { failure, listed, type PortFinding, warning } from './findings'

export interface Refining {
  /** The keywords behind each of the handler's types, as listed with `Signature`. */
  origins: Map<PortType, JsonSchema>
  findings: PortFinding[]
}

/** Adds to a declared type what the handler's annotation says, and reports where the two differ. */
function refineType(declared: PortType, coded: PortType, path: string, context: Refining): PortType {
  const keywords = context.origins.get(coded) ?? {}
  const refined = coded.kind === 'object' ? declared : refineAlike(declared, coded, path, context)
  if (!refined && !keywords['x-guessed']) {
    const message = `"${path}" is declared as ${formatType(declared)}, but the handler expects ${formatType(coded)}.`
    // Python ignores annotations, but a class or an Enum has to be built from the value.
    const isBuilt = keywords['x-names'] || ['class', 'model'].includes(String(keywords['x-class']))
    context.findings.push(
      (isBuilt ? failure : warning)('signature_matches', `${message} Change one of them.`),
    )
  }
  return { ...(refined ?? declared), ...(coded.nullable && { nullable: true }) }
}

/** Undefined where the two are different kinds of value. */
function refineAlike(
  declared: PortType,
  coded: PortType,
  path: string,
  context: Refining,
): PortType | undefined {
  if (declared.kind === 'object') return declared
  if (coded.kind === 'literal') return withChoices(declared, coded, path, context)
  switch (declared.kind) {
    case 'number':
      return coded.kind === 'number' ? refineNumber(declared, coded, path, context) : undefined
    case 'literal':
      return declared.members.every((member) => typeof member === coded.kind) ? declared : undefined
    case 'string':
      return coded.kind === 'string' ? tightest(declared, coded) : undefined
    case 'boolean':
    case 'file':
      return coded.kind === declared.kind ? declared : undefined
    case 'struct':
      if (coded.kind === 'struct') return refineStruct(declared, coded, path, context)
      if (coded.kind !== 'dict') return undefined
      return {
        ...declared,
        fields: declared.fields.map((field) => ({
          ...field,
          type: refineType(field.type, coded.item, `${path}.${field.name}`, context),
        })),
      }
    case 'dict':
      if (coded.kind !== 'dict') return coded.kind === 'struct' ? declared : undefined
      return { ...declared, item: refineType(declared.item, coded.item, `${path}[]`, context) }
    default:
      if (coded.kind === 'list') return refineList(declared, coded, path, context)
      return context.origins.get(coded)?.['x-class'] === 'tuple' ? declared : undefined
  }
}

/** The declared type with the constraints of both. */
function tightest<Type extends PortType>(declared: Type, coded: Type): Type {
  const own: Record<string, unknown> = { ...declared }
  for (const [key, limit] of Object.entries(coded)) {
    const tighter = /^(exclusiveM|m)in/.test(key) ? Math.max : Math.min
    own[key] = typeof own[key] === 'number' ? tighter(own[key], limit) : (own[key] ?? limit)
  }
  return own as Type
}

function refineNumber(declared: NumberType, coded: NumberType, path: string, context: Refining): NumberType {
  if (coded.name === 'Integer' && declared.name !== 'Integer') {
    const message = `"${path}" is declared as ${declared.name}, so it may be a float, but the handler expects an int.`
    context.findings.push(
      warning('signature_matches', `${message} Declare it Integer, or annotate it float.`),
    )
  }
  return tightest(declared, coded)
}

type Sequence = Extract<PortType, { kind: 'list' | 'vector' | 'matrix' }>

function refineList(
  declared: Sequence,
  coded: ListType,
  path: string,
  context: Refining,
): PortType | undefined {
  if (declared.kind === 'list') {
    return { ...tightest(declared, coded), item: refineType(declared.item, coded.item, `${path}[]`, context) }
  }
  if (declared.kind === 'vector' && ((coded.minItems ?? 0) > 3 || (coded.maxItems ?? 3) < 3)) {
    const message = `"${path}" is a ${declared.name}, which has 3 items, but the handler does not take 3.`
    context.findings.push(
      failure('signature_matches', `${message} Change its type or the length it asks for.`),
    )
  }
  let cell = coded.item
  if (declared.kind === 'matrix' && cell.kind !== 'object') {
    if (cell.kind !== 'list') return undefined
    cell = cell.item
  }
  const item = refineType(declared.item, cell, `${path}[]`, context)
  return item.kind === 'number' ? { ...declared, item } : declared
}

function withChoices(
  declared: PortType,
  coded: LiteralType,
  path: string,
  context: Refining,
): PortType | undefined {
  const { members } = coded
  if (declared.kind === 'literal') {
    const names = listOf(context.origins.get(coded)?.['x-names'])
    const known = new Set([...members, ...names].map(String))
    const strangers = declared.members.filter((member) => !known.has(String(member)))
    if (strangers.length > 0) {
      const report = names.length > 0 && strangers.length === declared.members.length ? failure : warning
      const message = `"${path}" offers ${listed(strangers)}, but the handler takes only ${listed(members)}.`
      context.findings.push(report('signature_matches', `${message} Make the two lists agree.`))
    }
    return declared
  }
  if (!members.every((member) => typeof member === declared.kind)) return undefined
  if (declared.kind !== 'number') return declared.kind === 'string' ? { kind: 'literal', members } : declared
  // A literal has no dimension or unit, so a number keeps its type. The binder refuses what lies between.
  const sorted = members.map(Number).sort((a, b) => a - b)
  return tightest(declared, { ...declared, minimum: sorted[0], maximum: sorted.at(-1) })
}

function refineStruct(declared: StructType, coded: StructType, path: string, context: Refining): StructType {
  const style = context.origins.get(coded)?.['x-class']
  const byName = new Map<unknown, Port>(
    coded.fields.flatMap((field) => [
      [context.origins.get(field.type)?.['x-name'], field],
      [field.name, field],
    ]),
  )
  const unmatched = new Set(coded.fields)
  const fields = declared.fields.map((field) => {
    const twin = byName.get(field.name)
    if (twin) {
      unmatched.delete(twin)
      return refinePort(field, twin, `${path}.${field.name}`, declared.name === 'Torsor', context)
    }
    if (!coded.open) {
      const report = style === 'class' || style === 'tuple' ? failure : warning
      const hint =
        didYouMean(
          field.name,
          coded.fields.map(({ name }) => name),
        ) || ' Add it there, or remove it.'
      const message = `"${path}" declares the field "${field.name}", which the handler's class lacks.${hint}`
      context.findings.push(report('signature_matches', message))
    }
    return field
  })
  const needed = declared.open ? [] : [...unmatched].filter((field) => field.required)
  if (needed.length > 0) {
    const message = `The handler needs ${listed(needed.map(({ name }) => name))} in "${path}". Add that to its type.`
    context.findings.push((style === 'mapping' ? warning : failure)('signature_matches', message))
  }
  return { ...declared, fields }
}

/** A declared port or field, with what the handler adds. `requiredStated` keeps it from becoming optional. */
export function refinePort(
  declared: Port,
  coded: Port,
  path: string,
  requiredStated: boolean,
  context: Refining,
): Port {
  const type = refineType(declared.type, coded.type, path, context)
  const port: Port = { ...declared, type, required: declared.required && (requiredStated || coded.required) }
  const choices = type.kind === 'number' && coded.type.kind === 'literal' ? coded.type.members : undefined
  const examples = declared.examples ?? coded.examples ?? choices
  if (examples) port.examples = examples
  if (!port.description && coded.description) port.description = coded.description
  if (coded.default === undefined || port.required || type.kind === 'file') return port
  if (declared.default === undefined) return { ...port, default: coded.default, defaultInCode: true }
  if (!Bun.deepEquals(declared.default, coded.default)) {
    const message =
      `The default of "${path}" is ${writeJson(declared.default)} in the manifest and ${writeJson(coded.default)} ` +
      "in the handler. The manifest's is used; remove one of them."
    context.findings.push(warning('signature_matches', message))
  }
  return port
}
