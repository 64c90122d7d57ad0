import { type Result, succeed } from '../../result'
import type { Port } from '../../types/port-type'
import { checkChild } from '../../values/check-value'
import { describeValue } from '../../values/describe'
import { getOwn } from '../../values/own-keys'
import { isRecord, type Value } from '../../values/value'
import { Walk } from '../../values/walk'
import { dataUrlSize, FORMATS, type TextFormat } from './formats'
import { optionsOf, takesFiles } from './kinds'

const BYTES_PER_MB = 1024 * 1024

/** Checks one value for an input as a job would: by its type, and by what its widget stands for. */
export function checkInputValue(value: Value, port: Port): Result<Value> {
  const walk = new Walk('input')
  const checked = checkByWidget(value, port, walk)
  return walk.failed ? { ok: false, problems: walk.problems } : succeed(checked)
}

export function checkByWidget(given: Value, port: Port, walk: Walk): Value {
  const isInline = port.type.kind === 'file' && takesDataUrls(port)
  const before = walk.problems.length
  const value = isInline ? given : checkChild(port.name, inShapeOf(port, given), port.type, walk)
  if (walk.problems.length === before) within(port.name, walk, () => checkMeaning(value, port, walk))
  return value
}

export function takesDataUrls(port: Port): boolean {
  return optionsOf(port).inline === true
}

/** Why a file of `size` bytes is refused, as words that follow its name. */
export function whyTooLarge(size: number, port: Port): string | undefined {
  const { max_size_mb: most } = optionsOf(port)
  if (most === undefined || size <= most * BYTES_PER_MB) return undefined
  return `is ${Math.ceil((size / BYTES_PER_MB) * 100) / 100} MB, above its limit of ${most} MB. Choose a smaller file.`
}

/** A range of dates and a box each have two spellings. The function gets that of its port's type. */
function inShapeOf({ widget, type }: Port, value: Value): Value {
  if (widget?.kind === 'date_range') {
    if (type.kind === 'struct')
      return Array.isArray(value) && value.length === 2
        ? { from: value[0] ?? null, to: value[1] ?? null }
        : value
    const { from, to, ...others } = isRecord(value) ? value : {}
    return from !== undefined && to !== undefined && Object.keys(others).length === 0 ? [from, to] : value
  }
  if (widget?.kind !== 'map_bbox' || !Array.isArray(value)) return value
  if (type.kind === 'list' && type.item.kind === 'number')
    return value.every((corner) => Array.isArray(corner) && corner.length === 2) ? value.flat() : value
  return value.length === 4 && !value.some(Array.isArray) ? [value.slice(0, 2), value.slice(2)] : value
}

function within(step: string | number, walk: Walk, check: () => void): void {
  walk.steps.push(step)
  check()
  walk.steps.pop()
}

function eachPart(value: Value, walk: Walk, check: (part: Value) => void): void {
  const parts = Array.isArray(value) ? value.entries() : Object.entries(isRecord(value) ? value : {})
  for (const [step, part] of parts) if (!walk.full) within(step, walk, () => check(part))
}

/** What the type cannot say. `value` has passed its type. */
function checkMeaning(value: Value, port: Port, walk: Walk): void {
  const kind = port.widget?.kind ?? ''
  const format = getOwn<TextFormat>(FORMATS, kind)
  if (value === null) return
  if (format) checkFormat(value, format, walk)
  else if (kind === 'date_range') {
    if (hasTwo(value, 'dates', walk)) eachPart(value, walk, (date) => checkFormat(date, FORMATS.date, walk))
  } else if (kind === 'slider' && Array.isArray(value)) hasTwo(value, 'numbers', walk)
  else if (kind === 'table') eachPart(value, walk, (row) => checkCells(row, port, walk))
  else if (kind === 'map_point') checkPoint(value, walk)
  else if (kind === 'map_bbox') checkBox(value as Value[], walk)
  else if (kind.startsWith('map_')) eachPart(value, walk, (point) => checkPoint(point, walk))
  else if (takesFiles(port)) {
    if (port.type.kind === 'list') eachPart(value, walk, (url) => checkDataUrl(url, port, walk))
    else checkDataUrl(value, port, walk)
  }
}

function checkFormat(value: Value, { wanted, accepts }: TextFormat, walk: Walk): void {
  if (typeof value !== 'string' || !accepts(value))
    walk.report(`needs ${wanted}, but got ${describeValue(value)}.`)
}

function hasTwo(value: Value, what: string, walk: Walk): boolean {
  const fits = !Array.isArray(value) || value.length === 2
  if (!fits) walk.report(`needs two ${what}, but got ${describeValue(value)}.`)
  return fits
}

function checkCells(row: Value, { type }: Port, walk: Walk): void {
  if (type.kind !== 'list' || type.item.kind !== 'struct' || !isRecord(row)) return
  for (const field of type.item.fields) {
    if (field.widget)
      within(field.name, walk, () => checkMeaning(getOwn(row, field.name) ?? null, field, walk))
  }
}

function checkPoint(point: Value, walk: Walk): void {
  if (!hasTwo(point, 'numbers, the latitude and the longitude', walk)) return
  const [lat, lng] = point as Value[]
  if (!(Math.abs(Number(lat)) <= 90))
    walk.report(`needs a latitude from -90 to 90, but got ${lat}. The latitude comes first.`)
  // Some data counts longitude from 0 to 360.
  if (!(Math.abs(Number(lng)) <= 360)) walk.report(`needs a longitude in degrees, but got ${lng}.`)
}

function checkBox(box: Value[], walk: Walk): void {
  const corners = box.some(Array.isArray) ? box : [box.slice(0, 2), box.slice(2)]
  if (hasTwo(corners, 'corners', walk)) for (const corner of corners) checkPoint(corner, walk)
}

// Some tools read any other text as a path on the server.
function checkDataUrl(value: Value, port: Port, walk: Walk): void {
  const size = typeof value === 'string' ? dataUrlSize(value) : undefined
  const fault =
    size === undefined
      ? `needs a file, or a data URL such as "data:text/csv;base64,…", but got ${describeValue(value)}.`
      : whyTooLarge(size, port)
  if (fault) walk.report(fault)
}
