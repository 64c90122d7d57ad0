// biome-ignore lint/suspicious/noExplicitAny: a JSON Schema, read keyword by keyword
export type Schema = Record<string, any>

/** Each side looks up its `$ref`s in its own document. */
export interface Sides {
  /** The schema that values come from: the old request, or the new reply. */
  given: Schema
  /** The schema that must take them: the new request, or the old reply. */
  taking: Schema
  /** A reply may gain fields and the names of new kinds. A request must go on taking what it took. */
  isReply: boolean
}

const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems']
const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems']

/** The plain schemas that a schema is the union of, each of one type. */
function branches(schema: Schema, document: Schema): Schema[] {
  const { $ref, anyOf, oneOf, allOf, ...own } = schema
  if ($ref) return branches(document.components.schemas[$ref.split('/').at(-1)], document)
  if (anyOf ?? oneOf) return (anyOf ?? oneOf).flatMap((part: Schema) => branches(part, document))
  if (allOf) {
    const join = (a: Schema, b: Schema) => ({
      ...a,
      ...b,
      properties: { ...a.properties, ...b.properties },
      required: [...(a.required ?? []), ...(b.required ?? [])],
    })
    const merge = (sofar: Schema[], part: Schema) =>
      sofar.flatMap((a) =>
        branches(part, document).flatMap((b) => (a.type && b.type && a.type !== b.type ? [] : [join(a, b)])),
      )
    return allOf.reduce(merge, [own])
  }
  // Null has no fields, whatever stands beside it.
  const only = (type: string) => (type === 'null' ? { type } : { ...own, type })
  return Array.isArray(own.type) ? own.type.map(only) : [schema]
}

/** Why some value of `given` would not do for `taking`. Empty when all do. */
export function misfits(
  given: Schema,
  taking: Schema,
  at: string,
  sides: Sides,
  seen: string[] = [],
): string[] {
  const pair = given.$ref && taking.$ref ? `${given.$ref} ${taking.$ref}` : null
  if (pair && seen.includes(pair)) return []
  const candidates = branches(taking, sides.taking)
  return branches(given, sides.given).flatMap((branch) => {
    const sameType = candidates.filter(
      ({ type }) => !type || type === branch.type || (type === 'number' && branch.type === 'integer'),
    )
    if (sameType.length === 0) {
      return [`${at} ${sides.isReply ? 'may now be' : 'no longer takes'} ${branch.type ?? 'anything'}`]
    }
    const tries = sameType.map((one) => plainMisfits(branch, one, at, sides, pair ? [...seen, pair] : seen))
    return tries.sort((a, b) => a.length - b.length)[0] as string[]
  })
}

function plainMisfits(given: Schema, taking: Schema, at: string, sides: Sides, seen: string[]): string[] {
  const found: string[] = []
  const [before, after] = sides.isReply ? [taking, given] : [given, taking]
  const inside = (part: (schema: Schema) => unknown, name: string) => {
    const [from, to] = [part(given), part(taking)]
    if (from && to && typeof from === 'object' && typeof to === 'object')
      found.push(...misfits(from, to, `${at}${name}`, sides, seen))
  }

  if (after.enum && (before.enum || !sides.isReply)) {
    const lost = before.enum?.filter((value: unknown) => !after.enum.includes(value)) ?? ['free text']
    if (lost.length > 0) found.push(`${at} lost ${lost.join(', ')}`)
  }
  for (const name of Object.keys(before.properties ?? {})) {
    if (Object.hasOwn(after.properties ?? {}, name)) inside(({ properties }) => properties[name], `.${name}`)
    else found.push(`${at}.${name} is gone`)
  }
  for (const name of taking.required ?? []) {
    if (!given.required?.includes(name))
      found.push(`${at}.${name} ${sides.isReply ? 'may be absent' : 'is needed'}`)
  }
  inside(({ items }) => items, '[]')
  inside(({ additionalProperties }) => additionalProperties, '.*')
  for (const index of (before.prefixItems ?? []).keys())
    inside(({ prefixItems }) => prefixItems?.[index], `[${index}]`)
  if (sides.isReply) return found

  const tighter = [
    ...UPPER_BOUNDS.filter((key) => after[key] < (before[key] ?? Number.POSITIVE_INFINITY)),
    ...LOWER_BOUNDS.filter((key) => after[key] > (before[key] ?? Number.NEGATIVE_INFINITY)),
    ...['pattern', 'format'].filter((key) => after[key] !== undefined && after[key] !== before[key]),
    ...(after.additionalProperties === false && before.additionalProperties !== false ? ['set of keys'] : []),
  ]
  found.push(...tighter.map((key) => `${at} has a tighter ${key}`))
  if ('default' in before && !Bun.deepEquals(before.default, after.default))
    found.push(`${at} has another default`)
  return found
}
