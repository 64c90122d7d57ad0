import { formatType } from '../../../model/types/format-type'
import { parseType } from '../../../model/types/parse-type'
import type { InputSpec } from '../../../model/workflows/graph'

export type TypeExpression = InputSpec['type_expr']

/** A struct as its builder holds it. Any part may be half typed. */
export interface StructRows {
  fields: { name: string; type: string }[]
  isList: boolean
}

/** A type that is no struct becomes the first field of one. */
export function rowsOf(expression: TypeExpression): StructRows {
  const parsed = parseType(expression)
  if (!parsed.ok) return { fields: [{ name: '', type: 'Float' }], isList: false }
  const { value } = parsed
  const item = value.kind === 'list' ? value.item : value
  const fields = item.kind === 'struct' ? item.fields : [{ name: '', type: item }]
  return {
    fields: fields.map(({ name, type }) => ({ name, type: formatType(type) })),
    isList: item !== value,
  }
}

/** As text, which keeps the fields' order, and lets the parser find a name that is used twice. */
export function expressionOf({ fields, isList }: StructRows): string {
  const parts = fields.map(({ name, type }) => {
    const trimmed = name.trim()
    return `${/^\w+$/.test(trimmed) ? trimmed : JSON.stringify(trimmed)}: ${type}`
  })
  return isList ? `list[{${parts.join(', ')}}]` : `{${parts.join(', ')}}`
}

export function textOf(expression: TypeExpression): string {
  if (typeof expression === 'string') return expression
  const parsed = parseType(expression)
  return parsed.ok ? formatType(parsed.value) : JSON.stringify(expression)
}
