import { DEFAULT_LIMITS, describeLimit } from '../limits'
import { type Problem, type Result, succeed } from '../result'
import { ScanError, Scanner, withoutQuoted } from '../scanner'
import type { NumberType, Port, PortType } from '../types/port-type'
import { childType, fieldNameOf } from '../types/walk-type'
import { readNumber } from '../units/read-number'
import { quote } from '../wording'
import { memberSpelled } from './check-text'
import { getOwn, setOwn } from './own-keys'
import { findSplitNumber } from './split-number'
import { isRecord, type Value, type Values } from './value'

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?$/
const BARE_KEY = /[^:,[\]{}"']+/y
const BARE_ITEM = /[^,[\]{}"'][^,[\]{}]*/y
const ANY_NUMBER: NumberType = { kind: 'number', name: 'Numeric' }
const TRUE_WORDS = /^(?:true|yes|on|1)$/i
const FALSE_WORDS = /^(?:false|no|off|0)$/i

/**
 * Reads command-line assignments by the types of their ports, on top of `base`. Only the shape of a value
 * is settled here: text that has a unit, or does not fit, is left for `checkInputs` to convert or refuse.
 * @example readArguments([{ path: 'bolt.d', text: '12 mm' }], ports) // { bolt: { d: '12 mm' } }
 */
export function readArguments(
  assignments: { path: string; text: string }[],
  ports: Port[],
  base: Values = {},
): Result<Values> {
  const root: PortType = { kind: 'struct', fields: ports }
  const problems: Problem[] = []
  const assigned: string[] = []
  let values = base
  for (const { path, text } of assignments) {
    try {
      const { keys, type } = locate(path, root)
      const place = `${keys.join('.')}.`
      // A field may amend a struct that was given before it, but nothing may wipe out an earlier value.
      if (assigned.some((earlier) => earlier.startsWith(place))) throw new ScanError('it is given twice')
      assigned.push(place)
      values = withValue(values, keys, readText(text, type), root)
    } catch (error) {
      if (!(error instanceof ScanError)) throw error
      problems.push({ path, message: `${path || quote(`=${text}`)} cannot be read: ${error.message}.` })
    }
  }
  return problems.length > 0 ? { ok: false, problems } : succeed(values)
}

function locate(path: string, root: PortType): { keys: string[]; type: PortType | undefined } {
  const written = childType(root, path) ? [path] : path.split('.')
  if (written.includes('')) throw new ScanError('a name is missing; write name=value or name.field=value')
  checkDepth(written.length)
  const keys: string[] = []
  let type: PortType | undefined = root
  for (const key of written) {
    if (type && type.kind !== 'struct' && type.kind !== 'dict' && type.kind !== 'object') {
      throw new ScanError(`${keys.join('.')} has no fields; give its whole value`)
    }
    keys.push(type?.kind === 'struct' ? fieldNameOf(type, key) : key)
    type = childType(type, key)
  }
  return { keys, type }
}

function checkDepth(depth: number): void {
  if (depth <= DEFAULT_LIMITS.nesting) return
  throw new ScanError(`it is nested deeper than ${describeLimit(DEFAULT_LIMITS, 'nesting')}`)
}

/** A copy of `holder` with `value` at the end of `keys`. */
export function withValue(
  holder: Value | undefined,
  keys: string[],
  value: Value,
  type: PortType | undefined,
): Values {
  const [key = '', ...rest] = keys
  const copy: Values = {}
  for (const [name, item] of Object.entries(isRecord(holder) ? holder : {})) {
    setOwn(copy, type?.kind === 'struct' && fieldNameOf(type, name) === key ? key : name, item)
  }
  setOwn(
    copy,
    key,
    rest.length === 0 ? value : withValue(getOwn(copy, key), rest, value, childType(type, key)),
  )
  return copy
}

/** Reads one value by its type. Throws a `ScanError`. */
export function readText(text: string, type: PortType | undefined): Value {
  if (type?.kind === 'string') return text
  if (type?.kind === 'file') throw new ScanError('it is a file; put @ before its path')
  if (type?.kind === 'literal' || !/^\s*[[{]/.test(text)) return readScalar(text, type)
  checkItemsAreDistinct(withoutQuoted(text))
  const scanner = new Scanner(text)
  const value = readNested(scanner, type, 1)
  scanner.expectEnd()
  return value
}

/** Refuses unquoted text that may be one number or two. */
function checkItemsAreDistinct(unquoted: string): void {
  if (unquoted.split(/[[\]{}]/).some(findSplitNumber)) {
    throw new ScanError(
      'a comma between digits may be a decimal mark or group thousands; write numbers without commas, and a space after each comma',
    )
  }
  if (/\d\s+\d{3}/.test(unquoted)) {
    throw new ScanError(
      'a space between digits may split one number or two; put commas between items, and no space within a number',
    )
  }
}

/** JSON whose quotes are optional, since a shell removes them. */
function readNested(scanner: Scanner, type: PortType | undefined, depth: number): Value {
  if (scanner.take('[')) {
    checkDepth(depth)
    return scanner.items(']', () => readNested(scanner, childType(type, ''), depth + 1))
  }
  if (scanner.take('{')) {
    checkDepth(depth)
    const mapping: Values = {}
    scanner.items('}', () => {
      const key = scanner.quoted() ?? scanner.match(BARE_KEY)?.trim() ?? scanner.fail('a name')
      if (Object.hasOwn(mapping, key)) throw new ScanError(`${quote(key)} is given twice`)
      scanner.expect(':')
      setOwn(mapping, key, readNested(scanner, childType(type, key), depth + 1))
    })
    return mapping
  }
  return scanner.quoted() ?? readScalar(scanner.match(BARE_ITEM)?.trim() ?? scanner.fail('a value'), type)
}

function readScalar(text: string, type: PortType | undefined): Value {
  const member = type?.kind === 'literal' ? memberSpelled(text, type) : undefined
  if (member !== undefined) return member
  if (text === 'null' && (type?.kind !== 'string' || type.nullable)) return null
  if (type?.kind === 'string') return text
  if (type?.kind === 'boolean') return TRUE_WORDS.test(text) || (FALSE_WORDS.test(text) ? false : text)
  if (text === 'true' || text === 'false') return text === 'true'
  if (type?.kind === 'literal' && type.members.every((choice) => typeof choice === 'string')) return text
  const number = JSON_NUMBER.test(text)
    ? readNumber(text, type?.kind === 'number' ? type : ANY_NUMBER)
    : undefined
  if (!number?.ok) return text
  // An exact amount has no sign at zero, where JSON's -0.0 has one, and atan2 reads it.
  return number.value === 0 && text.startsWith('-0.') ? -0 : number.value
}
