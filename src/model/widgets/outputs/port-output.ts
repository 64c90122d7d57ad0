import type { Result } from '../../result'
import type { Port, PortType } from '../../types/port-type'
import { unitOf } from '../../types/type-units'
import { isRecord, type Value, type Values } from '../../values/value'
import { isOutputKind } from './kinds'
import { readOutput } from './read-output'
import type { OutputKind, OutputShapes } from './shapes'

/** An output's shape with its kind, so that testing the one narrows the other. */
export type Output<Kind extends OutputKind = OutputKind> = {
  [K in Kind]: { kind: K; shape: OutputShapes[K] }
}[Kind]

export function declaredColumns({ widget }: Port): Values[] {
  const columns = widget?.options.columns
  return Array.isArray(columns) ? columns.filter(isRecord) : []
}

/** A column for each field or place of the items. The widget may add labels and formats, but a type's unit stands. */
function tableOfList(items: Value[], item: PortType, declared: Values[]): Values {
  const rows = items.map((row) => (typeof row === 'object' && row !== null ? row : [row]))
  const fields = item.kind === 'struct' ? item.fields : []
  const keys = new Set([...declared.map(({ key }) => String(key)), ...fields.map(({ name }) => name)])
  for (const row of declared.length === 0 ? rows : []) {
    for (const key of Object.keys(row)) keys.add(Array.isArray(row) ? String(Number(key) + 1) : key)
  }
  const columns = [...keys].map((key) => {
    const field = fields.find(({ name }) => name === key)
    const unit = item.kind === 'struct' ? field && unitOf(field.type) : unitOf(item)
    const own = declared.find((column) => column.key === key)
    return {
      key,
      label: field?.label ?? key,
      ...own,
      ...(unit && { unit }),
      // 25 % would be shown as 2,500%.
      ...(unit && own?.type === 'percent' && { type: 'number' }),
    }
  })
  return { columns, rows }
}

/** What a table's own columns leave unsaid, such as a type, may be in those that its widget declares. */
function withDeclared(columns: Value[], declared: Values[]): Value[] {
  if (columns.length === 0) return declared
  return columns.map((column) => {
    const own = isRecord(column) ? column : { key: column }
    return { ...declared.find(({ key }) => key === own.key), ...own }
  })
}

/** A port with a type of its own may hold just the data: the rows of a table, the matrix of a heatmap. */
function inEnvelope(kind: OutputKind, port: Port, value: Value): [OutputKind, Value] {
  const { type } = port
  if (Array.isArray(value) && (type.kind === 'list' || type.kind === 'matrix')) {
    if (kind === 'table') return [kind, tableOfList(value, type.item, declaredColumns(port))]
    if (kind === 'chart_heatmap') return [kind, { z: value }]
    if (kind === 'chart_histogram') return [kind, { values: value }]
    if (kind === 'image' || kind === 'image_grid') return ['image_grid', { images: value }]
  }
  if (kind === 'table' && isRecord(value) && Array.isArray(value.columns)) {
    return [kind, { ...value, columns: withDeclared(value.columns, declaredColumns(port)) }]
  }
  const isBare =
    type.kind === 'dict' || (type.kind === 'struct' && type.fields.every(({ name }) => name !== 'pairs'))
  return [kind, kind === 'kv' && isBare ? { pairs: value } : value]
}

/** A port's value in the shape of its widget. Undefined when the port names no kind of output. */
export function readPortOutput(port: Port, value: Value): Result<Output> | undefined {
  const named = port.widget?.kind
  if (named === undefined || !isOutputKind(named)) return undefined
  const [kind, whole] = inEnvelope(named, port, value)
  const read = readOutput(kind, whole, port.name)
  return read.ok ? { ok: true, value: { kind, shape: read.value } as Output } : read
}
