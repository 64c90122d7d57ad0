import type { Port } from '../types/port-type'
import type { Value } from '../values/value'
import { type ChartKind, hasDataTable } from '../widgets/outputs/data-table'
import type { Output } from '../widgets/outputs/port-output'
import { asExportFormat, type ExportFormat } from './formats'
import { richOutput } from './output-table'

export const isChart = (output: Output | undefined): output is Output<ChartKind> =>
  output !== undefined && hasDataTable(output) && !output.kind.startsWith('map_')

/** The data URL or base64 of a file that is held in the value itself. */
export function inlineFile(output: Output | undefined): { data: string; filename?: string } | undefined {
  if (output?.kind === 'file') return output.shape
  const isMedia = output?.kind === 'image' || output?.kind === 'audio' || output?.kind === 'video'
  return isMedia && /^data:/i.test(output.shape) ? { data: output.shape } : undefined
}

/** What an output can be exported as, the default first. None for a file, which is exported as it is. */
export function formatsOf(value: Value, port: Port | undefined): ExportFormat[] {
  const output = richOutput(value, port)
  if (inlineFile(output)) return []
  const isTable = output ? output.kind === 'table' || hasDataTable(output) : Array.isArray(value)
  const formats: ExportFormat[] = isTable ? ['csv', 'xlsx', 'json'] : ['json', 'csv', 'xlsx']
  if (isChart(output)) formats.unshift('png', 'svg')
  const wanted = asExportFormat(port?.widget?.options.default_export_format)
  return wanted && formats.includes(wanted) ? [...new Set([wanted, ...formats])] : formats
}
