import type { Port } from '../model/types/port-type'
import { getOwn } from '../model/values/own-keys'
import type { Value, Values } from '../model/values/value'
import { readPortOutput } from '../model/widgets/outputs/port-output'
import type { Table } from '../model/widgets/outputs/shapes'
import { viewColumn } from '../model/widgets/outputs/table-cells'
import { counted } from '../model/wording'
import { indent, table } from './layout'
import { printableLine } from './printable'

const SHOWN_ROWS = 50

/** Undefined unless the port is shown as a table, and its value makes one. */
export function tableIn(port: Port | undefined, value: Value | undefined): Table | undefined {
  if (port?.widget?.kind !== 'table' || value === undefined) return undefined
  const read = readPortOutput(port, value)
  if (!read?.ok || read.value.kind !== 'table') return undefined
  return read.value.shape.columns.length > 0 ? read.value.shape : undefined
}

/** A paragraph for each table among the values, under its port's name. */
export function tablesText(values: Values | null, ports: Port[], prefix = ''): string[] {
  return ports.flatMap((port) => {
    const found = tableIn(port, getOwn(values ?? {}, port.name))
    return found?.rows.length ? `${printableLine(prefix + port.name)}\n${indent(rowsText(found))}` : []
  })
}

function rowsText({ columns, rows }: Table): string {
  const shown = rows.slice(0, SHOWN_ROWS)
  const cells = columns.map((column) => {
    const { heading, isNumeric, text } = viewColumn(column, rows)
    const texts = [heading, ...shown.map(text)]
    const width = isNumeric ? Math.max(...texts.map((each) => Bun.stringWidth(each))) : 0
    return texts.map((each) => ' '.repeat(Math.max(0, width - Bun.stringWidth(each))) + each)
  })
  const lines = table(
    Array.from({ length: shown.length + 1 }, (_, at) => cells.map((texts) => texts[at] ?? '')),
  )
  const left = rows.length - shown.length
  return left > 0 ? `${lines}\n… ${counted(left, 'more row')}. --json gives them all.` : lines
}
