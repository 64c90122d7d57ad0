import type { NamedValue } from '../../model/compare/compare-values'
import { safeName } from '../../model/exports/file-names'
import type { ExportFormat } from '../../model/exports/formats'
import { formatsOf, inlineFile } from '../../model/exports/output-formats'
import { outputRows, richOutput } from '../../model/exports/output-table'
import { writeJson } from '../../model/json'
import { Refusal } from '../../model/refusal'
import { didYouMean } from '../../model/suggest'
import { extensionOf } from '../../model/values/file-name'
import { listed, quote } from '../../model/wording'
import { readDataUrl } from '../../runtimes/service/data-url'
import { extensionFor } from '../../sources/media-types'
import type { BlobStore } from '../../store/blobs'
import { writeTable } from '../../tables/write-table'
import type { Calculation } from '../calculations/calculation'

export interface Exported {
  filename: string
  content: Blob | ReadableStream<Uint8Array>
}

/** Tells the exports of one job or run from another's. Ids start with the time, so their ends differ most. */
export function stemOf(calculation: Calculation): string {
  const name = calculation.kind === 'job' ? calculation.version.definition.name : calculation.record.slug
  return stemFor(name, calculation.record.id)
}

export const stemFor = (name: string, id: string): string =>
  `${safeName(name).slice(0, 30).toWellFormed()}-${id.slice(-8)}`

/** By name, the default format first. A file has none. */
export function exportsOf({ outputs, files }: Calculation): Map<string, ExportFormat[]> {
  const exports = new Map(outputs.map(({ name, value, port }) => [name, formatsOf(value, port)]))
  for (const key of files.keys())
    if (key.startsWith('outputs/')) exports.set(key.slice('outputs/'.length), [])
  return exports
}

/** `format` must suit the output. `preferred` counts only where it does. */
export async function exportOutput(
  blobs: BlobStore,
  calculation: Calculation,
  name: string,
  { format, preferred }: { format?: ExportFormat; preferred?: ExportFormat | null },
): Promise<Exported> {
  const exports = exportsOf(calculation)
  const formats = exports.get(name) ?? []
  const output = calculation.outputs.find((each) => each.name === name)
  const stored = calculation.files.get(`outputs/${name}`)
  const file = stored
    ? { filename: stored.filename, content: await blobs.read(stored.sha256) }
    : output && heldFile(output)
  if (file) {
    if (!format || format === extensionOf(file.filename))
      return { ...file, filename: safeName(file.filename) }
    const message = `${name} is the file ${quote(file.filename)}, and is exported as it is. Leave out the format.`
    throw new Refusal('invalid', message)
  }
  if (!output) {
    const names = [...exports.keys()]
    const offer = didYouMean(name, names) || ` It has: ${names.join(', ') || 'none'}.`
    throw new Refusal('not_found', `The ${calculation.kind} has no output ${quote(name)}.${offer}`)
  }
  const chosen = format ?? formats.find((each) => each === preferred) ?? formats[0] ?? 'json'
  if (!formats.includes(chosen))
    throw new Refusal('invalid', `${name} is no chart, so it has no ${chosen}. Use ${listed(formats, 'or')}.`)
  return {
    filename: `${stemOf(calculation)}-${safeName(name)}.${chosen}`,
    content: await write(output, chosen),
  }
}

export function heldFile({ name, value, port }: NamedValue): (Exported & { content: Blob }) | undefined {
  const held = inlineFile(richOutput(value, port))
  if (!held) return undefined
  const { bytes, type } = readDataUrl(held.data)
  return {
    filename: held.filename ?? `${name}.${extensionFor(type ?? '') ?? 'bin'}`,
    content: new Blob([bytes]),
  }
}

async function write(output: NamedValue, format: ExportFormat): Promise<Exported['content']> {
  const { name, value, port } = output
  if (format === 'json') return new Blob([`${writeJson(value, 2)}\n`])
  if (format === 'csv' || format === 'xlsx') return writeTable(format, outputRows(name, value, port))
  return (await import('./picture')).pictureOf(output, format)
}
