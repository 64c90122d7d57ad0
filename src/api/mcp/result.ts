import type { CallToolResult, ContentBlock } from '@modelcontextprotocol/server'
import { type ApiClient, ApiError } from '../../client/api-client'
import { formatBytes } from '../../model/byte-size'
import { hasEnded } from '../../model/job'
import { messageOf, Refusal } from '../../model/refusal'
import { describeValue } from '../../model/values/describe'
import type { Value, Values } from '../../model/values/value'
import { counted, excerpt } from '../../model/wording'
import { mediaTypeOf } from '../../sources/media-types'
import { addressOf, routeOf } from './files'
import type { Measured, Outcome } from './outcome'
import { portable } from './values'

// An assistant's context is small, and clients cut or refuse a long result. These are in characters of JSON.
const ROOM_FOR_OUTPUTS = 20_000
const ROOM_FOR_INPUTS = 2000
const ROOM_FOR_TRACEBACK = 3000
const MOST_NAMED = 50
const ROOM_FOR_IMAGE_BYTES = 1024 * 1024
const IMAGE_TYPE = /^image\/(png|jpeg|gif|webp)$/

export const textBlock = (text: string): ContentBlock => ({ type: 'text', text })

export const mimeTypeOf = (filename: string): string => mediaTypeOf(filename) ?? 'application/octet-stream'

interface Fitted {
  values: Values
  units: Values
  omitted: string[]
  lines: string[]
}

/** Keeps the smallest values that fit. A value is whole or absent, as a list cut short would mislead. */
function fit({ values, units }: Measured, room: number): Fitted {
  const entries = Object.entries(values).map(([name, exact]) => {
    const value = portable(exact)
    return { name, value, json: typeof exact === 'bigint' ? String(exact) : JSON.stringify(value) }
  })
  let used = 0
  const large = new Set(
    entries
      .toSorted((a, b) => a.json.length - b.json.length)
      .filter(({ name, json }) => {
        used += name.length + json.length
        return used > room
      }),
  )
  const unitText = (name: string): string => {
    const own = units.filter(
      ([path]) => path === name || (path.startsWith(`${name}.`) && !Object.hasOwn(values, path)),
    )
    if (own[0]?.[0] === name) return ` ${own[0][1]}`
    return own.length > 0 ? ` (${own.map(([path, unit]) => `${path} in ${unit}`).join(', ')})` : ''
  }
  const kept = entries.filter((entry) => !large.has(entry))
  const named = [...large].slice(0, MOST_NAMED)
  const left = ({ name, value, json }: { name: string; value: Value; json: string }): string =>
    `${excerpt(name)} is left out, as it is too large: ${describeValue(value)}, ${formatBytes(json.length)}`
  return {
    values: Object.fromEntries(kept.map(({ name, value }) => [name, value])),
    units: Object.fromEntries(units),
    omitted: named.map(({ name }) => name),
    lines: [
      ...kept.map(({ name, json }) => `${name} = ${json}${unitText(name)}`),
      ...named.map(left),
      ...(large.size > named.length ? [`${large.size - named.length} more are left out`] : []),
    ],
  }
}

function headline({ kind, id, status, reference, error }: Outcome): string {
  const subject = `${kind === 'job' ? 'Job' : 'Run'} ${id} of ${reference}`
  if (status === 'completed') return `${subject} completed.`
  if (status === 'cancelled') return `${subject} was cancelled.`
  if (hasEnded(status)) return `${subject} failed: ${error}`
  return `${subject} is still ${status}, and has no result yet. Do not start it again: call get_result with this id to wait, or cancel_job to stop it.`
}

/** A link to each file, and the pictures themselves while they are small. */
async function fileBlocks(api: ApiClient, files: Outcome['files']): Promise<ContentBlock[]> {
  const blocks: ContentBlock[] = []
  let room = ROOM_FOR_IMAGE_BYTES
  for (const [, { filename, size, uri: path }] of files) {
    const [uri, mimeType] = [addressOf(path), mimeTypeOf(filename)]
    blocks.push({ type: 'resource_link', uri, name: filename, mimeType, size })
    if (!IMAGE_TYPE.test(mimeType) || size === 0 || size > room) continue
    room -= size
    blocks.push({
      type: 'image',
      mimeType,
      data: (await (await api.send('GET', routeOf(uri))).bytes()).toBase64(),
    })
  }
  return blocks
}

const section = (title: string, lines: string[]): string =>
  lines.length > 0 ? [title, ...lines].join('\n') : ''

/** The same facts twice, as some clients show a model only the text and others only the structure. */
export async function toolResult(api: ApiClient, outcome: Outcome): Promise<CallToolResult> {
  const { kind, id, status, error } = outcome
  const inputs = fit(outcome.inputs, ROOM_FOR_INPUTS)
  const outputs = fit(outcome.outputs, ROOM_FOR_OUTPUTS)
  const shown = outcome.files.slice(0, MOST_NAMED)
  const files = shown.map(([name, file]) => [name, { ...file, uri: addressOf(file.uri) }] as const)
  const unshown = outcome.files.length - shown.length
  const text = [
    headline(outcome),
    outcome.traceback?.slice(-ROOM_FOR_TRACEBACK).toWellFormed().trim(),
    section('Outputs:', outputs.lines),
    section('Files:', [
      ...files.map(([name, file]) => `${name}: ${file.filename}, ${formatBytes(file.size)}, ${file.uri}`),
      ...(unshown > 0 ? [`and ${counted(unshown, 'more file')}, which the record lists`] : []),
    ]),
    outputs.omitted.length + files.length > 0 && 'read_output reads a large output or a text file, in parts.',
    section('Inputs, as the code received them:', inputs.lines),
  ]
  return {
    content: [textBlock(text.filter(Boolean).join('\n\n')), ...(await fileBlocks(api, shown))],
    structuredContent: {
      [`${kind}_id`]: id,
      status,
      ...outcome.identity,
      ...(status === 'completed' && { outputs: outputs.values, units: outputs.units }),
      ...(outputs.omitted.length > 0 && { omitted: outputs.omitted }),
      ...(files.length > 0 && { files: Object.fromEntries(files) }),
      ...(error !== null && { error }),
      ...(!hasEnded(status) && { next: 'Call get_result with this id. Do not start it again.' }),
      inputs: inputs.values,
      input_units: inputs.units,
    },
    isError: hasEnded(status) && status !== 'completed',
  }
}

/** A call that was refused, with all its problems, for the assistant to mend. */
export function toolError(error: unknown): CallToolResult {
  const problems =
    error instanceof ApiError ? error.detail.problems : error instanceof Refusal ? error.problems : []
  const lines =
    problems.length > 1 ? problems.slice(0, MOST_NAMED).map(({ message }) => message) : [messageOf(error)]
  return { content: [textBlock(lines.join('\n'))], isError: true }
}
