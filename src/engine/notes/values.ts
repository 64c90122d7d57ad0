import type { NamedValue } from '../../model/compare/compare-values'
import type { Port, PortType } from '../../model/types/port-type'
import { childType, fieldNameOf } from '../../model/types/walk-type'
import { getOwn } from '../../model/values/own-keys'
import { isRecord, type Value, type Values } from '../../model/values/value'
import { readPortOutput } from '../../model/widgets/outputs/port-output'
import { counted } from '../../model/wording'
import {
  type Block,
  type Cell,
  code,
  codeBlocks,
  heading,
  MOST,
  type Room,
  shortened,
  smallPrint,
  tableBlocks,
} from './blocks'
import { richBlocks } from './rich-output'
import { dataBlocks, listAsTable } from './tables'
import { exactText, isLarge, isLongText, typedText, valueCells } from './value-text'

const ONE_LINE_KINDS = ['number', 'boolean', 'progress']

/** A value, or a field of one at any depth. */
interface Part {
  path: string
  value: Value
  type: PortType | undefined
  port: Port | undefined
  /** Undefined for what the caller left to its default. */
  typed: Value | undefined
}

interface Setting {
  room: Room
  /** Of the headings of the values that need more than a line. */
  level: 3 | 4
}

/** Each input as it was typed, as it reads, and as the function received it. */
export async function inputBlocks(inputs: NamedValue[], given: Values, setting: Setting): Promise<Block[]> {
  const parts = inputs.flatMap(({ name, value, port }) =>
    partsOf({ path: name, value, type: port?.type, port, typed: getOwn(given, name) }),
  )
  const rows = parts.map((part): Cell[] => {
    const { typed, value } = part
    const isDefault = typed === undefined || (typed === null && value !== null)
    const asTyped = isDefault ? '(default)' : isLarge(part.value) ? '' : code(typedText(typed))
    return [nameCell(part), asTyped, ...valueCells(part.value, part.type, part.port)]
  })
  const columns = [{ heading: 'Input' }, { heading: 'As typed' }, ...VALUE_COLUMNS]
  const large = parts.slice(0, MOST.rows).filter(({ value }) => isLarge(value))
  const below = await detailBlocks(large, setting, largeInputBlocks)
  return [...tableBlocks(columns, rows), ...below]
}

/** A table of the outputs that fit a line, and then the tables, charts and texts. */
export async function outputBlocks(outputs: NamedValue[], setting: Setting): Promise<Block[]> {
  const parts = outputs.flatMap(({ name, value, port }) => {
    const part = { path: name, value, type: port?.type, port, typed: undefined }
    return isRich(part) ? part : partsOf(part)
  })
  const needsRoom = (part: Part): boolean => isRich(part) || isLarge(part.value)
  const rows = parts
    .filter((part) => !needsRoom(part))
    .map((part) => [nameCell(part), ...valueCells(part.value, part.type, part.port)])
  const below = await detailBlocks(parts.filter(needsRoom), setting, ({ value, type, port }) => {
    const read = port && readPortOutput(port, value)
    if (read?.ok && port) return richBlocks(read.value, port)
    if (Array.isArray(value)) return dataBlocks(listAsTable(value, type))
    return codeBlocks(typeof value === 'string' ? value : exactText(value, type))
  })
  return [...tableBlocks([{ heading: 'Output' }, ...VALUE_COLUMNS], rows), ...below]
}

const VALUE_COLUMNS = [
  { heading: 'Value', isNumeric: true },
  { heading: 'Exact', isNumeric: true },
]

function partsOf(part: Part): Part[] {
  const { path, value, type, typed } = part
  if (!isRecord(value) || Object.keys(value).length === 0) return [part]
  const nameOf = (key: string): string => (type?.kind === 'struct' ? fieldNameOf(type, key) : key)
  const given = new Map(
    Object.entries(isRecord(typed) ? typed : {}).map(([key, item]) => [nameOf(key), item]),
  )
  return Object.entries(value).flatMap(([key, item]) =>
    partsOf({
      path: `${path}.${key}`,
      value: item,
      type: childType(type, key),
      port: type?.kind === 'struct' ? type.fields.find(({ name }) => name === key) : undefined,
      typed: given.get(key),
    }),
  )
}

function isRich({ port, value }: Part): boolean {
  const kind = port?.widget?.kind
  if (kind === undefined || value === null || ONE_LINE_KINDS.includes(kind)) return false
  // Pairs with a type of their own are shown by it, as it has their units.
  if (kind === 'kv' && isRecord(value) && port?.type.kind !== 'object') return Object.hasOwn(value, 'pairs')
  return kind !== 'text' || typeof value !== 'string' || isLongText(value)
}

/** Nothing for a label that only spells the name. */
function labelOf(port: Port | undefined): string | undefined {
  const plain = (text = ''): string => text.toLowerCase().replaceAll('_', ' ')
  return plain(port?.label) === plain(port?.name) ? undefined : port?.label
}

/** An input that needs more than a line, with every digit. */
export function largeInputBlocks({ value, type, port, typed }: Omit<Part, 'path'>): Block[] {
  if (!Array.isArray(value)) return codeBlocks(String(value))
  return dataBlocks(listAsTable(value, type, port), {
    typed: listAsTable(Array.isArray(typed) ? typed : [], type),
  })
}

function nameCell({ path, port }: Part): Cell {
  const detail = [labelOf(port), port?.description, port?.caption]
    .filter(Boolean)
    .join('. ')
    .replaceAll('.. ', '. ')
  return { text: shortened(path), detail: shortened(detail) }
}

async function detailBlocks(
  parts: Part[],
  { room, level }: Setting,
  make: (part: Part) => Block[] | Promise<Block[]>,
): Promise<Block[]> {
  const blocks: Block[] = []
  for (const part of parts.slice(0, MOST.rows)) {
    const { description, caption } = part.port ?? {}
    const label = labelOf(part.port)
    blocks.push(
      heading(level, shortened(label ? `${label} (${part.path})` : (part.port?.label ?? part.path))),
      ...(description ? [smallPrint(description)] : []),
      ...(await room.fit(part.path, () => make(part))),
      ...(caption ? [smallPrint(caption)] : []),
    )
  }
  const more = parts.length - MOST.rows
  return more > 0
    ? [...blocks, smallPrint(`${counted(more, 'more large value')} left out of this note.`)]
    : blocks
}
