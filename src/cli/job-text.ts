import type { JobView } from '../api/schemas/jobs'
import { LOCAL_CALLER } from '../model/caller'
import type { Port } from '../model/types/port-type'
import { readableValue } from '../model/units/display'
import type { Value, Values } from '../model/values/value'
import { displayOf, overridesOf, withOverrides } from '../model/widgets/outputs/display'
import { formatNumber } from '../model/widgets/outputs/format-number'
import { DISPLAY_KEY } from '../model/widgets/outputs/kinds'
import { counted } from '../model/wording'
import { duration, factTable, indent, localTime, paragraphs, table } from './layout'
import { printableText } from './printable'
import { tableIn, tablesText } from './table-text'

/** A table gets only its size here, and its rows from `tablesText`. */
export function valueRows(values: Values | null, ports: Port[]): string[][] {
  const byName = new Map(ports.map((port) => [port.name, port]))
  return Object.entries(values ?? {})
    .filter(([name]) => name !== DISPLAY_KEY)
    .map(([name, value]) => [name, valueText(value, byName.get(name), overridesOf(values ?? {}, name))])
}

/** A widget's format comes first, or a sum of money would lose its pence. */
function valueText(value: Value, port: Port | undefined, overrides: Values | undefined): string {
  const rows = tableIn(port, value)?.rows
  if (rows) return `table, ${counted(rows.length, 'row')}`
  if (port?.widget?.kind !== 'number' || typeof value !== 'number') return readableValue(value, port?.type)
  const display = displayOf(withOverrides(port, overrides))
  // A result's number is in its port's unit, whichever it came in.
  const unit = displayOf(port).unit ?? display.unit
  const isPlain = display.format === undefined && display.precision === undefined
  if (isPlain && unit === undefined) return readableValue(value, port.type)
  const written = formatNumber(value, { ...display, unit })
  return [written.number, written.unit].filter(Boolean).join(' ')
}

export function fileRows(files: JobView['artifacts']): string[][] {
  return Object.entries(files).map(([name, { filename, size }]) => [
    name,
    `file ${filename}, ${counted(size, 'byte')}`,
  ])
}

/** A line for each value and each file, and then the tables. */
export function valuesText(values: Values | null, ports: Port[], ...files: JobView['artifacts'][]): string {
  return paragraphs(
    table([...valueRows(values, ports), ...files.flatMap(fileRows)]),
    ...tablesText(values, ports),
  )
}

/** Each output, in a readable unit. */
export function outputsText(job: JobView, outputs: Port[]): string {
  return valuesText(job.result, outputs, job.output_files, job.artifacts)
}

/** How a job ended, with the user's traceback when there is one. */
export function endingText(job: JobView): string {
  const time = job.duration_ms === null ? '' : ` in ${duration(job.duration_ms)}`
  if (job.cached_from)
    return `Job ${job.id} completed from the cache, with the result of job ${job.cached_from}.`
  if (job.status === 'completed') return `Job ${job.id} completed${time}.`
  if (job.status === 'cancelled') return `Job ${job.id} was cancelled.`
  const traceback = job.error_detail?.traceback?.trimEnd()
  return printableText(paragraphs(traceback, `Job ${job.id} failed: ${job.error}`))
}

/** The job's whole record. */
export function jobText(job: JobView, ports: { inputs: Port[]; outputs: Port[] }): string {
  const facts = factTable({
    Job: job.id,
    Function: `${job.package_name}@${job.version} ${job.function_name}`,
    Status: job.status,
    Error: job.error,
    'Cached from': job.cached_from ?? null,
    'Replay of': job.replay_of ?? null,
    By: job.user !== LOCAL_CALLER.user && job.user,
    Created: localTime(job.created_at),
    Duration: job.duration_ms !== null && duration(job.duration_ms),
    Interpreter: job.interpreter,
    Sandbox: job.sandboxed !== null && (job.sandboxed ? 'yes' : 'no'),
    Checksum: job.checksum,
  })
  const section = (title: string, text: string | null | undefined): string =>
    text ? `${title}\n${indent(text)}` : ''
  return paragraphs(
    facts,
    section('Inputs', valuesText(job.inputs, ports.inputs, job.input_files)),
    section('Outputs', outputsText(job, ports.outputs)),
    section('Traceback', job.error_detail?.traceback),
  )
}
