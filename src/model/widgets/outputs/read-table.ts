import { isRecord, type Values } from '../../values/value'
import type { Part } from './part'
import type { Pair, Table, TableColumn } from './shapes'
import { unitBeside } from './unit-beside'

const COLUMN_TYPES: TableColumn['type'][] = ['number', 'currency', 'percent', 'date', 'boolean']
export const MAX_PRECISION = 20

function readPrecision(part: Part): number {
  const places = part.number()
  return Number.isInteger(places) && places >= 0 && places <= MAX_PRECISION
    ? places
    : part.needs(`a whole number from 0 to ${MAX_PRECISION}`, 0)
}

function readColumn(column: Part): TableColumn {
  if (!isRecord(column.value)) return { key: column.name(), label: column.name(), type: 'text' }
  const key = column.get('key', 'name').name()
  const precision = column.get('precision').optional
  return {
    key,
    label: column.get('label').optional?.name() ?? key,
    type: COLUMN_TYPES.find((type) => type === column.get('type').value) ?? 'text',
    unit: unitBeside(column.get('unit').optional?.name(), column.get('type').value),
    precision: precision && readPrecision(precision),
  }
}

function readRow(row: Part, columns: TableColumn[]): Values {
  const cells = row.value
  if (!Array.isArray(cells)) return row.record()
  if (cells.length !== columns.length)
    return row.needs(`a cell for each of the ${columns.length} columns`, {})
  return Object.fromEntries(columns.map(({ key }, index) => [key, cells[index] ?? null]))
}

export function readTable(table: Part): Table {
  const columns = table.get('columns').list(readColumn)
  const downloadable = table.get('downloadable').value
  return {
    columns,
    rows: table.get('rows').list((row) => readRow(row, columns)),
    downloadable: typeof downloadable === 'boolean' ? downloadable : undefined,
    totalRows: table.get('total_rows').optional?.finite(),
  }
}

function readPair(pair: Part): Pair {
  return Array.isArray(pair.value)
    ? { key: pair.at(0).name(), value: pair.at(1).value ?? null }
    : { key: pair.get('key', 'label').name(), value: pair.get('value').value ?? null }
}

export function readPairs(output: Part): { pairs: Pair[] } {
  const pairs = output.get('pairs')
  return {
    pairs: Array.isArray(pairs.value)
      ? pairs.list(readPair)
      : pairs.entries(({ value = null }, key) => ({ key, value })),
  }
}
