import { isUtf8 } from 'node:buffer'
import { realpath, stat } from 'node:fs/promises'
import { basename, relative, resolve, sep } from 'node:path'
import { z } from 'zod'
import type { ApiClient } from '../../client/api-client'
import { filenameIn } from '../../model/filename-parameter'
import { Refusal } from '../../model/refusal'
import type { Value } from '../../model/values/value'
import { quote } from '../../model/wording'

const SCHEME = 'toolcrib://'
const FILE_ROUTE = /^\/(?:jobs|workflow-runs)\/[\w-]+\/files\/.+$/

/** @example addressOf('/api/jobs/ID/files/outputs/plot') // 'toolcrib://jobs/ID/files/outputs/plot' */
export const addressOf = (apiUri: string): string => apiUri.replace(/^\/api\//, SCHEME)

/** The route that sends the file. An address can lead to no other kind of route. */
export function routeOf(address: string): string {
  const path =
    address.startsWith(SCHEME) && URL.parse(`http://host/${address.slice(SCHEME.length)}`)?.pathname
  if (path && FILE_ROUTE.test(path)) return path
  throw new Refusal('invalid', `${quote(address)} is not the ${SCHEME} address of a file from a result.`)
}

export const filenameOf = ({ headers }: Response): string => filenameIn(headers) ?? 'file'

/** Up to `length` bytes from `offset`, without holding or fetching the rest. */
export async function readPart({ body }: Response, offset: number, length: number): Promise<Buffer> {
  const chunks: Uint8Array[] = []
  let position = 0
  for await (const chunk of body ?? []) {
    if (position + chunk.length > offset) chunks.push(chunk.subarray(Math.max(0, offset - position)))
    position += chunk.length
    if (position >= offset + length) break
  }
  return Buffer.concat(chunks).subarray(0, length)
}

const filename = z.string().min(1)
const fileArgument = z.union([
  z.strictObject({ filename, text: z.string() }),
  z.strictObject({ filename, base64: z.string() }),
  z.strictObject({ filename: filename.optional(), uri: z.string() }),
  z.strictObject({ filename: filename.optional(), path: z.string() }),
])

export interface GivenFile {
  name: string
  content: Blob
}

async function localFile(path: string, folder: string | undefined): Promise<GivenFile> {
  if (folder === undefined) {
    const advice = 'Give its filename with text or base64, or start "toolcrib mcp" with --files FOLDER.'
    throw new Refusal('forbidden', `this server reads no paths. ${advice}`)
  }
  const real = await realpath(resolve(folder, path)).catch(() => null)
  if (real === null || relative(folder, real).split(sep)[0] === '..' || !(await stat(real)).isFile())
    throw new Refusal('not_found', `${quote(path)} is not a file within ${folder}.`)
  return { name: basename(path), content: Bun.file(real) }
}

function decoded(base64: string): Uint8Array<ArrayBuffer> {
  try {
    return Uint8Array.fromBase64(base64)
  } catch {
    throw new Refusal('invalid', 'its base64 is not valid. Give text content as "text" instead.')
  }
}

/** The file that an argument stands for. A refusal's message follows the name of the input. */
export async function readFileArgument(
  api: ApiClient,
  value: Value,
  folder: string | undefined,
): Promise<GivenFile> {
  const { data: given } = fileArgument.safeParse(value)
  if (!given) {
    const forms = `{filename, text}, {filename, base64}${folder === undefined ? '' : ', {path}'} or {uri}`
    throw new Refusal('invalid', `a file is given as ${forms}.`)
  }
  if ('text' in given) return { name: given.filename, content: new Blob([given.text]) }
  if ('base64' in given) return { name: given.filename, content: new Blob([decoded(given.base64)]) }
  if ('path' in given) {
    const { name, content } = await localFile(given.path, folder)
    return { name: given.filename ?? name, content }
  }
  const response = await api.send('GET', routeOf(given.uri))
  return { name: given.filename ?? filenameOf(response), content: await response.blob() }
}

/** Null for bytes that are not UTF-8 text. */
export function textOf(bytes: Buffer): string | null {
  return isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : null
}
