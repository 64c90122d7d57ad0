import type { FunctionDefinition } from '../../model/definition'
import { writeJson } from '../../model/json'
import { getOwn } from '../../model/values/own-keys'
import { isRecord, type Value, type Values } from '../../model/values/value'
import { takesDataUrls } from '../../model/widgets/inputs/check-widget'
import { extensionFor, mediaTypeOf } from '../../sources/media-types'
import type { Call } from '../listening/loopback-client'
import { readDataUrl, toDataUrl } from './data-url'
import { entryOf } from './launch'

export const UNKNOWN_TYPE = 'application/octet-stream'

export interface Upload {
  port: string
  extension: string
  bytes: Uint8Array<ArrayBuffer>
}

export interface RunRequest {
  id: string
  /** As the tool sees it. */
  artifactsFolder: string
  inputs: Values
  uploads: Upload[]
}

/** The call of `/run`, in every form that tools read. */
export async function encodeRun(fn: FunctionDefinition, request: RunRequest): Promise<Call> {
  const { id, artifactsFolder, uploads } = request
  const given = fn.layout === 'chat' ? asConversation(fn, request.inputs) : request.inputs
  // A header holds only Latin-1, and Python reads it as such.
  const headers = { 'X-Pixie-Run-Id': id, 'X-Pixie-Artefacts-Dir': artifactsFolder.replace(/[^ -ÿ]/g, '_') }
  if (entryOf(fn).transport === 'multipart') {
    const form = new Response(toForm(fn, id, given, uploads))
    const type = form.headers.get('content-type') ?? ''
    return { method: 'POST', headers: { ...headers, 'Content-Type': type }, body: await form.bytes() }
  }
  const files = uploads.map(({ port, extension, bytes }) => [
    port,
    toDataUrl(bytes, mediaTypeOf(extension) ?? UNKNOWN_TYPE),
  ])
  const inputs = { ...given, ...Object.fromEntries(files) }
  const body = writeJson({
    ...inputs,
    run_id: id,
    inputs,
    _pixie: { run_id: id, artefacts_dir: artifactsFolder },
  })
  return { method: 'POST', headers: { ...headers, 'Content-Type': 'application/json' }, body }
}

/** Chats read `messages`, but those converted from Gradio read `prompt`. Each is made from the other. */
function asConversation(fn: FunctionDefinition, inputs: Values): Values {
  const { prompt, messages = [{ role: 'user', content: prompt ?? '' }] } = inputs
  const newest = Array.isArray(messages) ? messages.at(-1) : undefined
  const takesPrompt = fn.inputs.some(({ name }) => name === 'prompt') && isRecord(newest)
  return { history: [], ...inputs, messages, ...(takesPrompt && { prompt: newest.content ?? '' }) }
}

function toForm(fn: FunctionDefinition, id: string, inputs: Values, uploads: Upload[]): FormData {
  const form = new FormData()
  const addFile = (
    port: string,
    bytes: Uint8Array<ArrayBuffer>,
    extension: string | null,
    type?: string | null,
  ): void =>
    form.append(
      port,
      new File([bytes], extension ? `${port}.${extension}` : port, { type: type || UNKNOWN_TYPE }),
    )
  const filePorts = new Set(fn.inputs.filter(takesDataUrls).map(({ name }) => name))
  for (const name of Object.keys(inputs)) {
    const value = getOwn<Value>(inputs, name) ?? null
    // A form has no null: the tool sees no such part.
    if (value === null || name === 'run_id') continue
    if (!filePorts.has(name)) form.append(name, typeof value === 'string' ? value : writeJson(value))
    else
      for (const url of [value].flat()) {
        const { bytes, type } = readDataUrl(String(url))
        addFile(name, bytes, extensionFor(type ?? ''), type)
      }
  }
  for (const { port, bytes, extension } of uploads) addFile(port, bytes, extension, mediaTypeOf(extension))
  form.append('run_id', id)
  return form
}
