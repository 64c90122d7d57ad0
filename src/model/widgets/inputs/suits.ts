import type { PortType, StructType } from '../../types/port-type'
import type { InputKind, InputOptions } from './kinds'

/** The types that a widget can enter. `wanted` follows "needs". */
export interface Suit {
  wanted: string
  fits(type: PortType): boolean
}

const isText = ({ kind }: PortType): boolean => kind === 'string'
const isNumber = ({ kind }: PortType): boolean => kind === 'number'
const isScalar = ({ kind }: PortType): boolean => ['number', 'string', 'boolean', 'literal'].includes(kind)

const listOf =
  (fits: Suit['fits']): Suit['fits'] =>
  (type) =>
    (type.kind === 'list' && fits(type.item)) ||
    (type.kind === 'matrix' && fits({ kind: 'list', item: type.item }))

/** A map gives degrees, which an Angle would read as radians. */
const isPoint = listOf(
  (type) => type.kind === 'number' && ['Float', 'Numeric'].includes(type.name) && type.unit === undefined,
)

/** Each of its fields fits in one cell of a table. */
export function isFlatStruct(type: PortType): type is StructType {
  return (
    type.kind === 'struct' && type.fields.length > 0 && type.fields.every((field) => isScalar(field.type))
  )
}

function isFromAndTo(type: PortType): boolean {
  const fields = type.kind === 'struct' ? type.fields : []
  return fields.map(({ name }) => name).join() === 'from,to' && fields.every((field) => isText(field.type))
}

const TEXTS: Suit = { wanted: 'list[String]', fits: listOf(isText) }

export function suitOf(kind: InputKind, { range, multiple }: InputOptions): Suit {
  switch (kind) {
    case 'number':
    case 'slider':
      return range
        ? { wanted: 'a list of numbers', fits: listOf(isNumber) }
        : { wanted: 'a number', fits: isNumber }
    case 'select':
    case 'radio':
      return { wanted: 'a literal, text or a number', fits: isScalar }
    case 'multiselect':
      return { wanted: 'a list of literals, text or numbers', fits: listOf(isScalar) }
    case 'checkbox':
    case 'toggle':
      return { wanted: 'a Boolean', fits: (type) => type.kind === 'boolean' }
    case 'date_range':
      return {
        wanted: 'list[String], or a struct of from and to',
        fits: (type) => TEXTS.fits(type) || isFromAndTo(type),
      }
    case 'file':
    case 'image':
    case 'audio':
      return multiple ? TEXTS : { wanted: 'a File', fits: (type) => type.kind === 'file' }
    case 'json':
    case 'hidden':
      return { wanted: 'any type but File', fits: (type) => type.kind !== 'file' }
    case 'tags':
      return TEXTS
    case 'table':
      return {
        wanted: 'a list of structs whose fields are numbers, text or choices',
        fits: listOf(isFlatStruct),
      }
    case 'map_point':
      return { wanted: 'list[Float]', fits: isPoint }
    case 'map_bbox':
      return {
        wanted: 'list[Float] or list[list[Float]]',
        fits: (type) => isPoint(type) || listOf(isPoint)(type),
      }
    case 'map_polygon':
    case 'map_multipoint':
      return { wanted: 'list[list[Float]]', fits: listOf(isPoint) }
    default:
      return { wanted: 'a String', fits: isText }
  }
}
