import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { createGunzip, createGzip } from 'node:zlib'
import { extract, pack } from 'tar-stream'
import { messageOf, Refusal } from '../../model/refusal'

// A backup is a .tar.gz that any tar opens. Its last entry holds a digest of all the others.

const SEAL = 'sha256.txt'

export interface Entry {
  name: string
  type: 'file' | 'directory' | 'symlink'
  mode: number
  size: number
  mtime?: Date
  linkname?: string
  content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>
}

export function textEntry(name: string, text: string): Entry {
  const bytes = Buffer.from(text)
  return { name, type: 'file', mode: 0o600, size: bytes.length, content: [bytes] }
}

async function* digested(entry: Entry, digest: Bun.SHA256): AsyncGenerator<Uint8Array> {
  digest.update(JSON.stringify([entry.name, entry.type, entry.size, entry.linkname || null]))
  for await (const chunk of entry.content) {
    digest.update(chunk)
    yield chunk
  }
}

/** Takes the next entry only when the reader has room for it. A fault leaves the archive without its end. */
export function writeArchive(
  entries: AsyncIterable<Entry>,
  onFault: (error: unknown) => void,
): ReadableStream {
  const tar = pack()
  const gzip = createGzip({ level: 1, chunkSize: 256 * 1024 })
  const digest = new Bun.SHA256()
  async function add(entry: Entry): Promise<void> {
    const { content: _, ...header } = entry
    const content = digested(entry, digest)
    if (entry.type === 'file') return pipeline(content, tar.entry(header) as unknown as NodeJS.WritableStream)
    await content.next()
    await new Promise<void>((resolve, reject) =>
      tar.entry(header, (error) => (error ? reject(error) : resolve())).on('error', reject),
    )
  }
  async function fill(): Promise<void> {
    for await (const entry of entries) await add(entry)
    const seal = textEntry(SEAL, digest.digest('hex'))
    tar.entry({ name: seal.name, mode: seal.mode }, Buffer.concat(seal.content as Buffer[]))
    tar.finalize()
  }
  pipeline(tar as unknown as NodeJS.ReadableStream, gzip).catch(() => {}) // The reader of `gzip` is told.
  fill().catch((error) => {
    if (!gzip.destroyed) onFault(error)
    tar.destroy(error)
  })
  return Readable.toWeb(gzip) as unknown as ReadableStream
}

export const damaged = (why: string, cause?: unknown): Refusal =>
  new Refusal(
    'invalid',
    `The backup is damaged or cut short (${why}). Nothing was changed. Copy it again, or use another.`,
    { cause },
  )

/** `take` must read each entry's content. Resolves only if the whole archive is as it was written. */
export async function readArchive(
  source: AsyncIterable<Uint8Array>,
  take: (entry: Entry) => Promise<void>,
): Promise<void> {
  const tar = extract()
  const digest = new Bun.SHA256()
  const flowing = pipeline(source, createGunzip(), tar as unknown as NodeJS.WritableStream)
  flowing.catch(() => {}) // Awaited below, unless an entry fails first.
  let seal: string | undefined
  try {
    for await (const content of tar) {
      const { name, type, mode = 0o600, size = 0, mtime, linkname } = content.header
      if (seal !== undefined) throw damaged('it goes on after its end')
      if (type !== 'file' && type !== 'directory' && type !== 'symlink') throw damaged(`${name} is a ${type}`)
      const bytes = content as AsyncIterable<Uint8Array>
      const entry: Entry = { name, type, mode, size, mtime, linkname: linkname ?? undefined, content: bytes }
      if (name === SEAL) seal = await textOf(entry)
      else await take({ ...entry, content: digested(entry, digest) })
    }
    await flowing
  } catch (error) {
    tar.destroy()
    // A full disk is no fault of the backup.
    throw error instanceof Refusal || (error as { syscall?: string }).syscall
      ? error
      : damaged(messageOf(error), error)
  }
  if (seal !== digest.digest('hex')) throw damaged(seal ? 'its checksum differs' : 'its end is missing')
}

export async function textOf({ name, size, content }: Entry): Promise<string> {
  if (size > 1024 * 1024) throw damaged(`${name} is too long`)
  return Buffer.concat(await Array.fromAsync(content)).toString()
}
