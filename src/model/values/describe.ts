import { formatType } from '../types/format-type'
import type { PortType } from '../types/port-type'
import { describeNumberType } from '../units/read-number'
import { counted, excerpt, listed, quote } from '../wording'
import { describeFileType } from './file-name'

/** What a port needs, as in "forces needs a list of Force". */
export function describeType(type: PortType): string {
  switch (type.kind) {
    case 'number':
      return describeNumberType(type)
    case 'string':
      return 'text'
    case 'boolean':
      return 'true or false'
    case 'literal': {
      const members = type.members.map((member) => JSON.stringify(member))
      return `${members.length > 2 ? 'one of ' : ''}${listed(members, 'or')}`
    }
    case 'vector':
      return `a ${type.name} (a list of 3 numbers)`
    case 'matrix':
      return 'a Matrix (a list of rows of numbers)'
    case 'list':
      return `a list of ${formatType(type.item)}`
    case 'dict':
      return `a mapping of names to ${formatType(type.item)}`
    case 'struct': {
      const names = type.fields.map(({ name }) => name)
      return `a ${type.name ?? 'mapping'}${names.length > 0 ? ` with ${listed(names, 'and')}` : ''}`
    }
    case 'file':
      return describeFileType(type)
    case 'object':
      return 'a JSON value'
  }
}

/** What was given, as in "but got a list of 2 items". */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return `the text ${quote(value)}`
  if (Array.isArray(value)) return `a list of ${counted(value.length, 'item')}`
  if (value === undefined) return 'nothing'
  if (value instanceof Date) return 'a date'
  return typeof value === 'object' && value !== null ? 'a mapping' : excerpt(String(value))
}
