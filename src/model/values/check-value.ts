import { type Result, succeed } from '../result'
import { didYouMean } from '../suggest'
import type { ListType, MatrixType, Port, PortType, StructType } from '../types/port-type'
import { fieldNameOf } from '../types/walk-type'
import { counted, listed } from '../wording'
import { checkNumber } from './check-number'
import { checkLiteral, checkSize, checkString } from './check-text'
import { describeType } from './describe'
import { getOwn, setOwn } from './own-keys'
import { isRecord, type Value, type Values } from './value'
import { Walk } from './walk'

const ANY_JSON: PortType = { kind: 'object' }

// The nesting limit is enforced where text is parsed. This stops a YAML alias that holds itself.
const MAX_DEPTH = 1000

/**
 * Checks an input against its type and constraints, and converts text with a unit at any depth.
 * @example checkValue(['12 mm', 0.5], listOfLength, 'sizes') // [0.012, 0.5]
 */
export function checkValue(value: unknown, type: PortType, path: string): Result<Value> {
  const walk = new Walk('input', path)
  const checked = check(value, type, walk)
  return walk.failed ? { ok: false, problems: walk.problems } : succeed(checked)
}

function check(value: unknown, type: PortType, walk: Walk): Value {
  if (value === null && type.nullable) return null
  switch (type.kind) {
    case 'number':
      return checkNumber(value, type, walk)
    case 'string':
      return checkString(value, type, walk)
    case 'boolean':
      return typeof value === 'boolean' ? value : walk.mismatch(value, type)
    case 'literal':
      return checkLiteral(value, type, walk)
    case 'vector':
      return Array.isArray(value) && value.length === 3
        ? checkItems(value, type.item, walk)
        : walk.mismatch(value, type)
    case 'matrix':
      return Array.isArray(value) ? checkMatrix(value, type, walk) : walk.mismatch(value, type)
    case 'list':
      return Array.isArray(value) ? checkList(value, type, walk) : walk.mismatch(value, type)
    case 'dict':
      return isMapping(value) ? checkEntries(value, type.item, walk) : walk.mismatch(value, type)
    case 'struct':
      return isMapping(value) ? checkStruct(value, type, walk) : walk.mismatch(value, type)
    case 'file':
      return walk.mismatch(value, type, ' Send it as a file, not as a value.')
    case 'object':
      return checkJson(value, walk)
  }
}

/** A plain object: YAML can also give dates, sets and bytes, whose content a copy would lose. */
function isMapping(value: unknown): value is Values {
  return isRecord(value) && Object.prototype.toString.call(value) === '[object Object]'
}

export function checkChild(key: string | number, value: unknown, type: PortType, walk: Walk): Value {
  walk.steps.push(key)
  const checked = check(value, type, walk)
  walk.steps.pop()
  return checked
}

function checkItems(items: unknown[], type: PortType, walk: Walk): Value[] {
  const checked: Value[] = []
  for (let index = 0; index < items.length && !walk.full; index++) {
    checked.push(checkChild(index, items[index], type, walk))
  }
  return checked
}

function checkEntries(entries: Values, type: PortType, walk: Walk): Values {
  const checked: Values = {}
  for (const key of Object.keys(entries)) {
    if (walk.full) break
    setOwn(checked, key, checkChild(key, entries[key], type, walk))
  }
  return checked
}

function checkList(items: unknown[], type: ListType, walk: Walk): Value {
  if (walk.direction === 'input')
    checkSize(items.length, { least: type.minItems, most: type.maxItems, noun: 'item' }, walk)
  return checkItems(items, type.item, walk)
}

function checkMatrix(rows: unknown[], type: MatrixType, walk: Walk): Value {
  const [first] = rows
  if (Array.isArray(first)) {
    const index = rows.findIndex((row) => Array.isArray(row) && row.length !== first.length)
    const ragged = rows[index]
    if (Array.isArray(ragged)) {
      walk.report(
        `needs ${counted(first.length, 'number')} like the first row, but has ${ragged.length}.`,
        index,
      )
    }
  }
  return checkItems(rows, { kind: 'list', item: type.item }, walk)
}

function checkJson(value: unknown, walk: Walk): Value {
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value)
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || typeof value === 'bigint')
    return value
  if (walk.steps.length > MAX_DEPTH)
    return walk.abandon(`is nested more than ${MAX_DEPTH} deep, or holds itself.`)
  if (Array.isArray(value)) return checkItems(value, ANY_JSON, walk)
  return isMapping(value) ? checkEntries(value, ANY_JSON, walk) : walk.mismatch(value, ANY_JSON)
}

function checkStruct(value: Values, type: StructType, walk: Walk): Value {
  const given = type.name === 'Torsor' ? withoutAliases(value, type, walk) : value
  const checked: Values = {}
  for (const field of type.fields) checkPort(field, given, checked, walk)
  checkOtherKeys(given, type.fields, type.open || walk.direction === 'output' ? checked : 'field', walk)
  return checked
}

function withoutAliases(value: Values, type: StructType, walk: Walk): Values {
  const renamed: Values = {}
  for (const [key, item] of Object.entries(value)) {
    const name = fieldNameOf(type, key)
    if (name !== key && Object.hasOwn(value, name)) walk.report(`has both ${name} and ${key}. Give only one.`)
    else setOwn(renamed, name, item)
  }
  return renamed
}

/**
 * Checks one port or field of `given` and puts its value, or its default, into `checked`.
 * Gives false when it is required and missing.
 */
export function checkPort(port: Port, given: Values, checked: Values, walk: Walk): boolean {
  const { name, type } = port
  const value = getOwn(given, name)
  const isInput = walk.direction === 'input'
  const nullIsOmitted = isInput && !type.nullable && type.kind !== 'object'
  if (value !== undefined && !(value === null && nullIsOmitted)) {
    setOwn(checked, name, checkChild(name, value, type, walk))
  } else if (isInput && port.default !== undefined && !port.defaultInCode) {
    setOwn(checked, name, port.default)
  } else if (port.required) {
    reportMissing(port, walk)
    return false
  }
  return true
}

export function reportMissing({ name, type }: Port, walk: Walk): void {
  walk.report(`is missing. It needs ${describeType(type)}.`, name)
}

/** Keys that name none of `ports` are kept in the object given, or else refused as no such input or field. */
export function checkOtherKeys(
  given: Values,
  ports: Port[],
  outcome: Values | 'input' | 'field',
  walk: Walk,
): void {
  const keys = Object.keys(given)
  if (keys.every((key, index) => key === ports[index]?.name)) return
  const names = new Set(ports.map(({ name }) => name))
  for (const key of keys) {
    if (walk.full) return
    if (names.has(key) || given[key] === undefined) continue
    if (typeof outcome === 'string') reportUnknown(key, [...names], outcome, walk)
    else setOwn(outcome, key, checkChild(key, given[key], ANY_JSON, walk))
  }
}

export function reportUnknown(key: string, names: string[], noun: string, walk: Walk): void {
  const known = names.length > 0 ? ` Choose from ${listed(names, 'and')}.` : ' There are none.'
  walk.report(`is not a known ${noun}.${didYouMean(key, names) || known}`, key)
}
