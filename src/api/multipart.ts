import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import type { ReadableStream as WebStream } from 'node:stream/web'
import type { Limits } from '../model/limits'
import { messageOf, Refusal } from '../model/refusal'
import { tooLarge } from './request'

/** Room for the boundaries, headers and text fields around the file. */
const ENVELOPE_BYTES = 1024 * 1024

const HOW = 'Send multipart/form-data with the file in a part named "file".'

export interface Received<T> {
  saved: T
  filename: string
  fields: Map<string, string>
}

/** Streams the part named `file` to `save`, so that it is never held in memory. */
export async function receiveFile<T>(
  request: Request,
  limits: Limits,
  limit: 'archiveBytes' | 'uploadBytes' | 'datasetBytes',
  save: (content: AsyncIterable<Uint8Array>) => Promise<T>,
): Promise<Received<T>> {
  const refusal = (): Refusal =>
    tooLarge(limit === 'archiveBytes' ? 'The archive' : 'The file', limits, limit)
  if (Number(request.headers.get('content-length')) > limits[limit] + ENVELOPE_BYTES) throw refusal()
  const type = request.headers.get('content-type') ?? ''
  if (!/^multipart\/form-data;.*boundary=./i.test(type) || !request.body) throw new Refusal('invalid', HOW)

  const { Busboy } = await import('@fastify/busboy')
  const fields = new Map<string, string>()
  const source = Readable.fromWeb(request.body as unknown as WebStream)
  let part: Readable | undefined
  let saving: Promise<Omit<Received<T>, 'fields'>> | undefined
  let saveFault: unknown

  async function* bounded(content: Readable): AsyncGenerator<Uint8Array> {
    let size = 0
    for await (const chunk of content as AsyncIterable<Buffer>) {
      size += chunk.length
      if (size > limits[limit]) throw refusal()
      yield chunk
    }
  }

  try {
    const parser = new Busboy({
      headers: { 'content-type': type },
      limits: { fields: 20, fieldSize: ENVELOPE_BYTES },
    })
    parser.on('field', (name, value, _, cut) => {
      if (cut) parser.destroy(new Error(`the field ${name} is larger than 1 MB`))
      fields.set(name, value)
    })
    parser.on('file', (name, content, filename) => {
      content.on('error', () => {}) // The parser reports the same fault.
      if (name !== 'file' || part) return content.resume()
      part = content
      saving = save(bounded(content)).then((saved) => ({ saved, filename: unescapeName(filename ?? '') }))
      return saving.catch((error) => {
        saveFault = error
        parser.destroy(error)
      })
    })
    await pipeline(source, parser)
  } catch (cause) {
    const unreadable = new Refusal('invalid', `The upload cannot be read: ${messageOf(cause)}. ${HOW}`, {
      cause,
    })
    const fault =
      saveFault instanceof Refusal || (saveFault as { syscall?: string })?.syscall ? saveFault : unreadable
    part?.destroy(unreadable)
    await saving?.catch(() => {})
    throw fault
  }
  if (!saving) throw new Refusal('invalid', `No file was sent. ${HOW}`)
  return { ...(await saving), fields }
}

/** Browsers and curl write a quotation mark in a name as %22 (HTML standard, multipart/form-data encoding). */
function unescapeName(filename: string): string {
  return filename.replaceAll('%22', '"').replace(/\p{Cc}/gu, '') || 'file'
}
