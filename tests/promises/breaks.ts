import { misfits, type Schema } from './schema-fit'
import type { CommandSurface, Surface } from './surface'

/** The query as one object. Parameters in the path have no name that a caller sees. */
function queryOf({ parameters = [] }: Schema): Schema {
  const inQuery: Schema[] = parameters.filter((parameter: Schema) => parameter.in === 'query')
  return {
    type: 'object',
    properties: Object.fromEntries(inQuery.map(({ name, schema }) => [name, schema])),
    required: inQuery.filter(({ required }) => required).map(({ name }) => name),
  }
}

function operationsOf({ paths }: Schema): Map<string, Schema> {
  return new Map(
    Object.entries<Schema>(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => [
        `${method.toUpperCase()} ${path.replace(/\{\w+\}/g, '{}')}`,
        operation,
      ]),
    ),
  )
}

function apiBreaks(released: Schema, current: Schema): string[] {
  const request = { given: released, taking: current, isReply: false }
  const reply = { given: current, taking: released, isReply: true }
  const operations = operationsOf(current)
  return [...operationsOf(released)].flatMap(([name, before]) => {
    const after = operations.get(name)
    if (!after) return [`${name} is gone`]
    const found = misfits(queryOf(before), queryOf(after), `${name} query`, request)
    const bodies =
      before.requestBody?.content ??
      (after.requestBody ? { 'application/json': { schema: { type: 'object' } } } : {})
    for (const [type, { schema }] of Object.entries<Schema>(bodies)) {
      const taken = after.requestBody?.content[type]?.schema
      found.push(
        ...(taken ? misfits(schema, taken, `${name} body`, request) : [`${name} no longer takes ${type}`]),
      )
    }
    for (const [status, { content }] of Object.entries<Schema>(before.responses)) {
      for (const [type, { schema }] of Object.entries<Schema>(content ?? {})) {
        const sent = after.responses[status]?.content?.[type]?.schema
        found.push(
          ...(sent
            ? misfits(sent, schema, `${name} ${status}`, reply)
            : [`${name} no longer gives ${status} ${type}`]),
        )
      }
    }
    return found
  })
}

const isNarrower = (before: string, after: string) =>
  (before.startsWith('[]') && after.startsWith('<>')) || (before.endsWith('...') && !after.endsWith('...'))

function commandBreaks(name: string, before: CommandSurface, after: CommandSurface | undefined): string[] {
  if (!after) return [`${name} is gone`]
  const found: string[] = []
  for (let position = 0; position < Math.max(before.arguments.length, after.arguments.length); position++) {
    const now = after.arguments[position] ?? after.arguments.find((shape) => shape.endsWith('...'))
    if (!now || isNarrower(before.arguments[position] ?? '[]', now))
      found.push(`argument ${position + 1} is narrower`)
  }
  for (const [flag, takes] of Object.entries(before.flags)) {
    const now = after.flags[flag]
    if (now === undefined) found.push(`${flag} is gone`)
    else if (!takes !== !now || isNarrower(takes, now)) found.push(`${flag} takes another kind of value`)
  }
  for (const flag of after.needed) if (!before.needed.includes(flag)) found.push(`${flag} is needed`)
  for (const [key, choices] of Object.entries(after.choices)) {
    const existed = key in before.flags || key in before.arguments
    const lost =
      before.choices[key]?.filter((choice) => !choices.includes(choice)) ?? (existed ? ['free text'] : [])
    if (lost.length > 0) found.push(`${key} lost ${lost.join(', ')}`)
  }
  return found.map((text) => `${name}: ${text}`)
}

/** What would stop a program that was written against `released`. */
export function breaks(released: Surface, current: Surface): string[] {
  return [
    ...apiBreaks(released.openapi, current.openapi),
    ...Object.entries(released.commands).flatMap(([name, before]) =>
      commandBreaks(name, before, current.commands[name]),
    ),
    ...Object.entries(released.exports).flatMap(([module, names]) =>
      names
        .filter((name) => !current.exports[module]?.includes(name))
        .map((name) => `${module} no longer exports ${name}`),
    ),
  ]
}
