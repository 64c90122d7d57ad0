import type { Port, PortType } from '../../types/port-type'
import { unitOf } from '../../types/type-units'
import { getOwn } from '../../values/own-keys'
import { isRecord, type Values } from '../../values/value'
import { DISPLAY_KEY } from './kinds'
import { readOutputWidget } from './read-widget'
import type { AxisLabels } from './shapes'
import { unitBeside } from './unit-beside'

/** What a port says about how its value is written and drawn. */
export interface Display extends AxisLabels {
  /** Of the value, or of what a chart measures. */
  unit?: string
  xUnit?: string
  format?: string
  precision?: number
  logX?: boolean
  logY?: boolean
}

const X_PATHS = ['x', 'series.x', 'series.points.x', 'tasks.start']
const MEASURE_PATHS = [
  'series.y',
  'series.points.y',
  'series.values',
  'values',
  'z',
  'slices.value',
  'links.value',
  'nodes.value',
  'points.close',
  'tasks.start',
]

function typeAt(type: PortType | undefined, [name, ...rest]: string[]): PortType | undefined {
  if (name === undefined) return type
  if (type?.kind === 'list') return typeAt(type.item, [name, ...rest])
  return type?.kind === 'struct'
    ? typeAt(type.fields.find((field) => field.name === name)?.type, rest)
    : undefined
}

function unitAtFirst(type: PortType, paths: string[]): string | undefined {
  const found = paths.map((path) => typeAt(type, path.split('.'))).find(Boolean)
  return (found && unitOf(found)) ?? undefined
}

/** A unit in the port's type comes before one in its widget, as the numbers are checked in that one. */
export function displayOf({ type, widget }: Port): Display {
  // The casts hold because `readOutputWidget` has checked the settings.
  const options = widget?.options ?? {}
  const typedUnit = type.kind === 'struct' ? unitAtFirst(type, MEASURE_PATHS) : unitOf(type)
  return {
    unit: typedUnit ?? unitBeside(options.unit as string | undefined, options.format),
    xUnit: unitAtFirst(type, X_PATHS),
    format: options.format as string | undefined,
    precision: options.precision as number | undefined,
    xLabel: options.x_label as string | undefined,
    yLabel: options.y_label as string | undefined,
    logX: options.log_x === true,
    logY: options.log_y === true,
  }
}

/** The settings that came with one output of a result. */
export function overridesOf(result: Values, name: string): Values | undefined {
  const all = getOwn(result, DISPLAY_KEY)
  const own = isRecord(all) ? getOwn(all, name) : undefined
  return isRecord(own) ? own : undefined
}

/** The port as one result wants it shown. Settings that make no sense are passed over. */
export function withOverrides(port: Port, overrides: Values | undefined): Port {
  if (!overrides || !port.widget) return port
  const { kind, options } = port.widget
  const { label, caption } = overrides
  const changed = { ...options, ...readOutputWidget(kind, overrides).widget.options }
  const unit = unitBeside(typeof overrides.unit === 'string' ? overrides.unit : undefined, changed.format)
  const isStatus = kind === 'progress'
  return {
    ...port,
    ...(typeof label === 'string' && !isStatus && { label }),
    ...(typeof caption === 'string' && { caption }),
    ...(unit !== undefined && port.type.kind === 'number' && { type: { ...port.type, unit } }),
    widget: {
      kind,
      options: typeof label === 'string' && isStatus ? { ...changed, status: label } : changed,
    },
  }
}

/** @example withUnit('Stress', 'MPa') // 'Stress (MPa)' */
export function withUnit(title: string | undefined, unit: string | undefined): string {
  if (!unit || !title) return title || unit || ''
  return title === unit || title.includes(`(${unit})`) || title.includes(`[${unit}]`)
    ? title
    : `${title} (${unit})`
}
