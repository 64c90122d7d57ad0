import { basename } from 'node:path'
import { Readable } from 'node:stream'
import type { Port } from '../../model/types/port-type'
import { extensionOf } from '../../model/values/file-name'
import { getOwn, setOwn } from '../../model/values/own-keys'
import { isRecord, type Value, type Values } from '../../model/values/value'
import { isOutputKind, readOutput } from '../../model/widgets/outputs'
import { extensionFor } from '../../sources/media-types'
import type { KeptFile, Task } from '../runtime'
import { readDataUrl } from './data-url'
import type { RunFiles } from './run-files'

const ONE_MEDIUM = ['image', 'audio', 'video']
const MANY_IMAGES = ['image_grid', 'image_compare']
const CAPTIONS = ['label', 'caption']

export interface Settled {
  files: KeptFile[]
  artifacts: KeptFile[]
  /** A sentence for each output that is missing or malformed. */
  problems: string[]
}

/**
 * Makes `outputs` stand on their own, in place: a file output becomes a kept file, and a picture that is only named
 * becomes a data URL. Each is checked by itself, so that a bad one costs no other.
 */
export async function settleOutputs(
  { fn, keepFile }: Task,
  outputs: Values,
  left: RunFiles,
): Promise<Settled> {
  const settled: Settled = { files: [], artifacts: await left.keepAll(keepFile), problems: [] }
  for (const port of fn.outputs) {
    const kind = port.widget?.kind ?? ''
    if (kind === 'file' && takeLeftFile(port, outputs, left, settled)) continue
    if (!left.isEmpty) inlineMedia(port, outputs, left)
    const value = getOwn(outputs, port.name)
    if (value === undefined) {
      settled.problems.push(`${port.name} is missing. The reply of /run needs a key for each output.`)
    } else if (kind === 'file') {
      const read = readOutput(kind, value, port.name)
      if (!read.ok) settled.problems.push(...read.problems.map(({ message }) => message))
      else {
        const { bytes, type } = readDataUrl(read.value.data)
        const filename = safeName(read.value.filename, port, read.value.mimeType ?? type)
        settled.files.push(asOutput(port, filename, await keepFile(Readable.from([bytes]))))
        delete outputs[port.name]
      }
    } else if (isOutputKind(kind)) {
      const read = readOutput(kind, value, port.name)
      if (!read.ok) settled.problems.push(...read.problems.map(({ message }) => message))
    }
  }
  return settled
}

/** The keys of the outputs that would take a file which is named after them. */
export function awaitingFiles(ports: Port[], outputs: Values): string[] {
  return ports.flatMap(({ name, widget }) => {
    const value = getOwn(outputs, name)
    if (widget?.kind === 'file') return (isRecord(value) ? value.data : value) ? [] : name
    return ONE_MEDIUM.includes(widget?.kind ?? '') && (value ?? null) === null ? name : []
  })
}

/** A file output with no data of its own gets the file that it names, or else the one named after it. */
function takeLeftFile(port: Port, outputs: Values, left: RunFiles, settled: Settled): boolean {
  const value = getOwn(outputs, port.name) ?? null
  const { data, path, url, filename } = isRecord(value) ? value : { data: value }
  const named = (text: Value | undefined): string | undefined =>
    typeof text === 'string' ? left.named(text) : undefined
  const name = data ? named(data) : (named(path) ?? named(url) ?? named(filename) ?? left.linkedTo(port.name))
  const index = settled.artifacts.findIndex((file) => file.name === name)
  const file = settled.artifacts[index]
  if (!file) return false
  settled.files.push(
    asOutput(port, safeName(typeof filename === 'string' ? filename : file.name, port), file),
  )
  delete outputs[port.name]
  return true
}

function inlineMedia({ name, widget }: Port, outputs: Values, left: RunFiles): void {
  function inlined(value: Value): Value {
    if (Array.isArray(value)) return value.map(inlined)
    if (isRecord(value)) {
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [key, CAPTIONS.includes(key) ? item : inlined(item)]),
      )
    }
    const file = typeof value === 'string' ? left.named(value) : undefined
    return (file && left.asDataUrl(file)) || value
  }
  const kind = widget?.kind ?? ''
  const value = getOwn(outputs, name) ?? (ONE_MEDIUM.includes(kind) ? left.linkedTo(name) : undefined)
  if (value && [...ONE_MEDIUM, ...MANY_IMAGES].includes(kind)) setOwn(outputs, name, inlined(value))
}

function safeName(filename: string, port: Port, type?: string): string {
  const name = basename(filename.replaceAll('\\', '/')).replace(/\p{Cc}|^\.+/gu, '') || port.name
  const extension = extensionOf(name) ? null : extensionFor(type ?? '')
  return extension ? `${name}.${extension}` : name
}

function asOutput(
  port: Port,
  filename: string,
  { sha256, size }: { sha256: string; size: number },
): KeptFile {
  return { name: port.name, filename, sha256, size }
}
