import type { Problem } from '../../result'
import { didYouMean } from '../../suggest'
import { describeValue } from '../../values/describe'
import { getOwn } from '../../values/own-keys'
import { isRecord, type Value, type Values } from '../../values/value'
import { quote, withArticle } from '../../wording'
import { FORMATS, isDate } from './formats'
import { type Choice, type Column, type InputKind, type InputOptions, OWN_FIELDS } from './kinds'

type FieldName = (typeof OWN_FIELDS)[InputKind][number]

/** `read` gives undefined for a value that is not what is `wanted`. */
interface FieldRule {
  wanted: string
  read(value: Value): Value | undefined
}

const rule = (wanted: string, accepts: (value: Value) => boolean): FieldRule => ({
  wanted,
  read: (value) => (accepts(value) ? value : undefined),
})

const isText = (value: unknown): value is string => typeof value === 'string'
const isNumber = (value: unknown): value is number => typeof value === 'number'
const isScalar = (value: unknown): value is Choice['value'] =>
  isText(value) || isNumber(value) || typeof value === 'boolean'

const TEXT = rule('text', isText)
const FLAG = rule('true or false', (value) => typeof value === 'boolean')
const NUMBER = rule('a number', isNumber)
const POSITIVE = rule('a number above 0', (value) => isNumber(value) && value > 0)
const COUNT = rule('a whole number, 0 or more', (value) => Number.isInteger(value) && Number(value) >= 0)
const DATE = rule(FORMATS.date.wanted, (value) => isText(value) && isDate(value))

function listOf<T>(value: Value, readItem: (item: Value) => T | undefined): T[] | undefined {
  const items = Array.isArray(value) ? value.map(readItem) : undefined
  return items?.every((item) => item !== undefined) ? items : undefined
}

function readChoice(item: Value): Choice | undefined {
  const { value, label } = isRecord(item) ? item : { value: item, label: null }
  return isScalar(value) ? { value, label: String(isScalar(label) ? label : value) } : undefined
}

function readColumn(item: Value): Column | undefined {
  const { key, label, type } = isRecord(item) ? item : {}
  if (!isText(key) || key === '') return undefined
  return { key, label: isText(label) && label ? label : key, type: isText(type) ? type : 'text' }
}

const readTexts = (value: Value): string[] | undefined =>
  listOf(value, (item) => (isText(item) ? item : undefined))

const RULES: Record<FieldName, FieldRule> = {
  placeholder: TEXT,
  max_length: COUNT,
  monospace: FLAG,
  language: TEXT,
  min: NUMBER,
  max: NUMBER,
  step: POSITIVE,
  unit: TEXT,
  range: FLAG,
  options: { wanted: 'a list of {value, label}', read: (value) => listOf(value, readChoice) },
  searchable: FLAG,
  accept: {
    wanted: 'text such as ".csv,.txt", or a list of it',
    read: (value) =>
      readTexts(isText(value) ? [value] : value)?.flatMap(
        (text) => text.toLowerCase().match(/[^\s,]+/g) ?? [],
      ),
  },
  max_size_mb: POSITIVE,
  multiple: FLAG,
  schema: rule('a JSON Schema', isRecord),
  suggestions: { wanted: 'a list of text', read: readTexts },
  endpoint: rule(
    'a path such as "/autocomplete"',
    (value) => isText(value) && /^(?!\/\/|\w+:)\S+$/.test(value),
  ),
  columns: { wanted: 'a list of {key, label, type}', read: (value) => listOf(value, readColumn) },
  min_rows: COUNT,
  max_rows: COUNT,
  default_center: rule(
    '[latitude, longitude]',
    (value) =>
      Array.isArray(value) && value.length === 2 && value.every(isNumber) && Math.abs(value[0] ?? 0) <= 90,
  ),
  default_zoom: rule('a number from 0 to 24', (value) => isNumber(value) && value >= 0 && value <= 24),
}

const REQUIRED: Partial<Record<InputKind, FieldName[]>> = {
  slider: ['min', 'max'],
  select: ['options'],
  radio: ['options'],
  multiselect: ['options'],
  autocomplete: ['endpoint'],
  table: ['columns'],
}

export interface OptionsReading {
  options: Values
  problems: Problem[]
  warnings: Problem[]
}

/** Reads a kind's own fields. A problem's path is the field's name. Null stands for a field left out. */
export function readOptions(kind: InputKind, given: Values): OptionsReading {
  const own: readonly FieldName[] = OWN_FIELDS[kind]
  const options: Values = {}
  const problems: Problem[] = []
  for (const name of own) {
    const { wanted, read } = kind === 'date' ? DATE : RULES[name]
    const written = getOwn(given, name) ?? null
    const value = written === null ? undefined : read(written)
    if (value !== undefined) options[name] = value
    else if (written !== null)
      problems.push({ path: name, message: `"${name}" must be ${wanted}, not ${describeValue(written)}.` })
    else if (REQUIRED[kind]?.includes(name))
      problems.push({
        path: name,
        message: `"${name}" is missing. Every ${kind} input needs it, as ${wanted}.`,
      })
  }
  const warnings = Object.keys(given)
    .filter((name) => !own.includes(name as FieldName))
    .map((name) => ({
      path: name,
      message: `${quote(name)} is not a field of ${withArticle(kind)} input, and is ignored.${didYouMean(name, own)}`,
    }))
  return { options, problems: [...problems, ...contradictions(options as InputOptions)], warnings }
}

function contradictions(read: InputOptions): Problem[] {
  const problems: Problem[] = []
  for (const [low, high] of [
    ['min', 'max'],
    ['min_rows', 'max_rows'],
  ] as const) {
    const [least, most] = [read[low], read[high]]
    if (least !== undefined && most !== undefined && least > most)
      problems.push({ path: low, message: `"${low}" (${least}) is above "${high}" (${most}). Swap them.` })
  }
  for (const name of ['options', 'columns'] as const) {
    if (read[name]?.length === 0)
      problems.push({ path: name, message: `"${name}" is empty. List at least one.` })
  }
  const keys = new Set<string>()
  for (const { key } of read.columns ?? []) {
    if (keys.has(key)) problems.push({ path: 'columns', message: `Two columns have the key ${quote(key)}.` })
    keys.add(key)
  }
  return problems
}
