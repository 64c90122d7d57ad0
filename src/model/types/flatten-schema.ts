import type { JsonSchema } from '../definition'
import { isRecord, type Value } from '../values/value'

const MAX_STEPS = 200

const TYPE_NAMES = new Map([
  ['float', 'number'],
  ['double', 'number'],
  ['int', 'integer'],
  ['str', 'string'],
  ['bool', 'boolean'],
  ['list', 'array'],
  ['dict', 'object'],
])

/** One node of a schema, with its references followed and its alternatives joined where they can be. */
export interface FlatSchema {
  keywords: JsonSchema
  /** Without `null`. More than one is a union. */
  types: string[]
  nullable: boolean
  /** Why part of the node was not understood, as the end of a sentence. */
  loose?: string
}

export function listOf(value: Value | undefined): Value[] {
  return Array.isArray(value) ? value : []
}

export function recordOf(value: Value | undefined): JsonSchema {
  return isRecord(value) ? value : {}
}

export function flattenSchema(node: Value | undefined, root: JsonSchema): FlatSchema {
  let steps = 0
  let nullable = false
  let loose: string | undefined

  function flatten(part: Value | undefined): JsonSchema {
    if (!isRecord(part)) return {}
    if (++steps > MAX_STEPS) {
      loose = 'refers to itself or has too many alternatives, so it is only partly checked'
      return {}
    }
    const { $ref, allOf, anyOf, oneOf, ...own } = part
    const target = typeof $ref === 'string' ? follow($ref, root) : {}
    if (!target) loose = `refers to ${$ref}, which is not in the schema, so any value is accepted`
    const bases = [typeof $ref === 'string' ? flatten(target) : {}, ...listOf(allOf).map(flatten)]
    return [...bases, join(listOf(anyOf ?? oneOf), own), own].reduce(intersect)
  }

  function join(alternatives: Value[], own: JsonSchema): JsonSchema {
    const options = alternatives.map(flatten).filter((option) => !isNull(option))
    if (options.length < alternatives.length) nullable = true
    if (options.length <= 1) return options[0] ?? {}
    if (options.every((option) => choicesOf(option).length > 0)) return { enum: options.flatMap(choicesOf) }
    if (own.type !== undefined || own.properties !== undefined) return {}
    const types = options.map(typesOf)
    return types.every((names) => names.length > 0)
      ? { type: [...new Set(types.flat())] }
      : { type: ['any', 'union'] }
  }

  const keywords = flatten(node)
  const types = typesOf(keywords)
  nullable ||= keywords.nullable === true || types.includes('null') || choicesOf(keywords).includes(null)
  return { keywords, types: types.filter((type) => type !== 'null'), nullable, loose }
}

export function choicesOf(keywords: JsonSchema): Value[] {
  return keywords.const === undefined ? listOf(keywords.enum) : [keywords.const]
}

function isNull(keywords: JsonSchema): boolean {
  return typesOf(keywords).join() === 'null' || keywords.const === null
}

function typesOf({ type }: JsonSchema): string[] {
  // In YAML, `type: [number, null]` holds a real null.
  const names = Array.isArray(type) ? type.map((name) => name ?? 'null') : [type]
  return names
    .filter((name) => typeof name === 'string')
    .map((name) => TYPE_NAMES.get(name.toLowerCase()) ?? name.toLowerCase())
}

/** Both must hold, so properties add up and the tighter bound wins. */
function intersect(first: JsonSchema, second: JsonSchema): JsonSchema {
  const both = { ...first, ...second }
  for (const [keyword, earlier] of Object.entries(first)) {
    const later = second[keyword]
    if (keyword === 'properties' && isRecord(earlier) && isRecord(later)) {
      const shared = Object.entries(later).filter(([name]) => Object.hasOwn(earlier, name))
      const joined = shared.map(([name, schema]) => [name, { allOf: [earlier[name] ?? {}, schema] }])
      both.properties = { ...earlier, ...later, ...Object.fromEntries(joined) }
    } else if (keyword === 'required') both.required = [...listOf(earlier), ...listOf(later)]
    else if (typeof earlier === 'number' && typeof later === 'number') {
      if (/^(exclusiveM|m)in/.test(keyword)) both[keyword] = Math.max(earlier, later)
      if (/^(exclusiveM|m)ax/.test(keyword)) both[keyword] = Math.min(earlier, later)
    }
  }
  return both
}

function follow(reference: string, root: JsonSchema): JsonSchema | undefined {
  if (reference !== '#' && !reference.startsWith('#/')) return undefined
  let target: Value | undefined = root
  for (const step of reference.split('/').slice(1)) {
    const key = step.replaceAll('%20', ' ').replaceAll('~1', '/').replaceAll('~0', '~')
    if (Array.isArray(target)) target = target[Number(key)]
    else target = isRecord(target) && Object.hasOwn(target, key) ? target[key] : undefined
  }
  return isRecord(target) ? target : undefined
}
