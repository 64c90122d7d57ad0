import type { Port, Widget } from '../../types/port-type'

/** The own fields of every kind, as they are once read. */
export interface InputOptions {
  placeholder?: string
  max_length?: number
  monospace?: boolean
  language?: string
  /** A number, or for a date its text. */
  min?: number | string
  max?: number | string
  step?: number
  unit?: string
  range?: boolean
  options?: Choice[]
  searchable?: boolean
  accept?: string[]
  max_size_mb?: number
  multiple?: boolean
  /** No field of an author's: the function gets its files as data URLs, and null when none was chosen. */
  inline?: boolean
  schema?: Widget['options']
  suggestions?: string[]
  endpoint?: string
  columns?: Column[]
  min_rows?: number
  max_rows?: number
  default_center?: LatLng
  default_zoom?: number
}

export type Choice = { value: string | number | boolean; label: string }
export type Column = { key: string; label: string; type: string }
export type LatLng = [lat: number, lng: number]

const MAP = ['default_center', 'default_zoom'] as const

export const OWN_FIELDS = {
  text: ['placeholder', 'max_length'],
  textarea: ['placeholder', 'max_length', 'monospace'],
  markdown: [],
  code: ['language'],
  number: ['min', 'max', 'step', 'unit'],
  slider: ['min', 'max', 'step', 'range', 'unit'],
  select: ['options', 'searchable'],
  radio: ['options'],
  multiselect: ['options'],
  checkbox: [],
  toggle: [],
  date: ['min', 'max'],
  time: [],
  datetime: [],
  date_range: [],
  file: ['accept', 'max_size_mb', 'multiple'],
  image: ['max_size_mb', 'multiple'],
  audio: ['max_size_mb'],
  colour: [],
  json: ['schema'],
  tags: ['suggestions'],
  autocomplete: ['endpoint'],
  table: ['columns', 'min_rows', 'max_rows'],
  map_point: MAP,
  map_bbox: MAP,
  map_polygon: MAP,
  map_multipoint: MAP,
  hidden: [],
} as const satisfies Record<string, readonly (keyof InputOptions)[]>

export type InputKind = keyof typeof OWN_FIELDS

export const INPUT_KINDS = Object.keys(OWN_FIELDS) as InputKind[]

export function isInputKind(kind: string): kind is InputKind {
  return Object.hasOwn(OWN_FIELDS, kind)
}

export function optionsOf({ widget }: Pick<Port, 'widget'>): InputOptions {
  return (widget?.options ?? {}) as InputOptions
}

export function takesFiles({ widget }: Pick<Port, 'widget'>): boolean {
  return widget?.kind === 'file' || widget?.kind === 'image' || widget?.kind === 'audio'
}
