import type { Problem } from '../../result'
import { didYouMean } from '../../suggest'
import type { PortType, Widget } from '../../types/port-type'
import { describeValue } from '../../values/describe'
import { getOwn } from '../../values/own-keys'
import { isRecord, type Value, type Values } from '../../values/value'
import { listed, quote } from '../../wording'
import { isOutputKind, isScalarKind, OUTPUT_KINDS } from './kinds'
import { MAX_PRECISION } from './read-table'

const NUMBER_FORMATS = ['decimal', 'currency', 'percent', 'scientific'] as const

interface Setting {
  needs: string
  fits(value: Value): boolean
}

const TEXT: Setting = { needs: 'text', fits: (value) => typeof value === 'string' }
const FLAG: Setting = { needs: 'true or false', fits: (value) => typeof value === 'boolean' }
const isNumber = (value: Value): boolean => typeof value === 'number'

const COMMON: Record<string, Setting> = {
  unit: TEXT,
  default_export_format: TEXT,
  supported_export_formats: {
    needs: 'a list of text',
    fits: (value) => Array.isArray(value) && value.every(TEXT.fits),
  },
}
const CHART = { x_label: TEXT, y_label: TEXT, log_x: FLAG, log_y: FLAG }
const MAP: Record<string, Setting> = {
  default_center: {
    needs: 'a latitude and a longitude',
    fits: (value) => Array.isArray(value) && value.length === 2 && value.every(isNumber),
  },
  default_zoom: { needs: 'a number', fits: isNumber },
}
const OWN: Record<string, Record<string, Setting>> = {
  code: { language: TEXT },
  number: {
    format: {
      needs: listed(NUMBER_FORMATS.map(quote), 'or'),
      fits: (value) => NUMBER_FORMATS.some((format) => format === value),
    },
    precision: {
      needs: `a whole number from 0 to ${MAX_PRECISION}`,
      fits: (value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) <= MAX_PRECISION,
    },
  },
  boolean: { true_label: TEXT, false_label: TEXT },
  table: {
    columns: {
      needs: 'a list of columns, each with a "key"',
      fits: (value) =>
        Array.isArray(value) && value.every((column) => isRecord(column) && TEXT.fits(column.key ?? null)),
    },
    downloadable: FLAG,
  },
}

function settingsOf(kind: string): Record<string, Setting> {
  if (kind.startsWith('chart_') || kind === 'gantt') return { ...COMMON, ...CHART }
  return { ...COMMON, ...(kind.startsWith('map_') ? MAP : getOwn(OWN, kind)) }
}

function typeOf(kind: string, { unit, format = 'decimal' }: Values): PortType {
  switch (kind) {
    case 'number': {
      // A share or a sum of money is no quantity, whatever unit stands beside it.
      const isQuantity =
        typeof unit === 'string' && unit !== '' && (format === 'decimal' || format === 'scientific')
      return { kind: 'number', name: 'Float', ...(isQuantity && { unit }) }
    }
    case 'progress':
      return { kind: 'number', name: 'Float', nullable: true }
    case 'boolean':
      return { kind: 'boolean' }
    case 'file':
      return { kind: 'file', extensions: [] }
    default:
      return { kind: isScalarKind(kind) ? 'string' : 'object' }
  }
}

/**
 * Checks the settings of an output's widget, and gives the type of its values. `given` holds the kind's own
 * fields, `unit` and the export formats. Each problem's path is the name of its field.
 */
export function readOutputWidget(
  kind: string,
  given: Values,
): { widget: Widget; type: PortType; problems: Problem[]; warnings: Problem[] } {
  const options: Values = {}
  const problems: Problem[] = []
  const warnings: Problem[] = []
  if (!isOutputKind(kind)) {
    const message = `${quote(kind)} is not a kind of output.${didYouMean(kind, OUTPUT_KINDS)}`
    return {
      widget: { kind, options },
      type: { kind: 'object' },
      problems: [{ path: 'type', message }],
      warnings,
    }
  }
  const settings = settingsOf(kind)
  for (const [path, value] of Object.entries(given)) {
    const setting = getOwn(settings, path)
    if (value === null) continue
    if (!setting) {
      const advice = didYouMean(path, Object.keys(settings))
      warnings.push({
        path,
        message: `${quote(path)} is not a setting of ${kind}, so it is ignored.${advice}`,
      })
    } else if (setting.fits(value)) options[path] = value
    else problems.push({ path, message: `${path} needs ${setting.needs}, but got ${describeValue(value)}.` })
  }
  return { widget: { kind, options }, type: typeOf(kind, options), problems, warnings }
}
