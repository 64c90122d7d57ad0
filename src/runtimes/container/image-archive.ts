import { pipeline, Readable } from 'node:stream'
import { createGunzip, createGzip } from 'node:zlib'
import { extract, type Header, type Pack, pack } from 'tar-stream'
import { describeLimit, type Limits } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'

type Bytes = AsyncIterable<Uint8Array>

export interface ArchiveEntry {
  /** Relative, and without `.` or `..`. It may still lead through links. */
  name: string
  type: 'file' | 'directory' | 'symlink' | 'link'
  /** A symbolic link's text, or the name of a hard link's other entry. */
  linkname: string
  mode: number
  size: number
  mtime: Date
  content: Bytes
}

const TYPES: Partial<Record<Header['type'], ArchiveEntry['type']>> = {
  file: 'file',
  'contiguous-file': 'file',
  directory: 'directory',
  symlink: 'symlink',
  link: 'link',
}

/**
 * The files, folders and links of a stranger's tar. Devices and pipes are left out. Of a mode only "executable"
 * is kept, so that whoever runs the image can read all of it, and nothing is set-uid.
 */
async function* readEntries(tar: Bytes, limits: Limits): AsyncGenerator<ArchiveEntry> {
  const entries = extract()
  const input = Readable.from(tar, { objectMode: false })
  input.on('error', (error) => entries.destroy(error)).pipe(entries as unknown as NodeJS.WritableStream)
  const leftOut = new Set<string>()
  const total = { imageFiles: 0, imageBytes: 0 }
  try {
    for await (const entry of entries) {
      const { header } = entry
      total.imageFiles++
      total.imageBytes += header.size
      refuseExcess(total, limits)
      const name = insideName(header.name)
      const type = TYPES[header.type]
      const linkname = type === 'link' ? insideName(header.linkname ?? '') : (header.linkname ?? '')
      if (!type || (type === 'link' && leftOut.has(linkname)) || (type === 'symlink' && !linkname)) {
        leftOut.add(name)
      } else if (name !== '') {
        const mode = type !== 'file' && type !== 'link' ? 0o755 : header.mode & 0o111 ? 0o755 : 0o644
        const size = type === 'file' ? header.size : 0
        yield { name, type, linkname, mode, size, mtime: header.mtime, content: entry as Bytes }
      }
      entry.resume()
    }
  } finally {
    input.destroy()
  }
}

function refuseExcess(
  { imageFiles, imageBytes }: Pick<Limits, 'imageFiles' | 'imageBytes'>,
  limits: Limits,
): void {
  if (imageFiles > limits.imageFiles) {
    throw new Refusal('too_large', `The image has more files than ${describeLimit(limits, 'imageFiles')}.`)
  }
  if (imageBytes > limits.imageBytes) {
    throw new Refusal('too_large', `The image is larger than ${describeLimit(limits, 'imageBytes')}.`)
  }
}

function insideName(written: string): string {
  const parts = written.split('/').filter((part) => part !== '' && part !== '.')
  if (parts.includes('..')) {
    throw new Refusal('invalid', `The image has a file named ${quote(written)}, which leads out of it.`)
  }
  return parts.join('/')
}

/** What the store keeps of an engine's export: `readEntries`, compressed. Both ways of running start from it. */
export function toArchive(exported: Bytes, workingFolder: string, limits: Limits): Bytes {
  const packed = pack()
  repack(readEntries(exported, limits), workingFolder.slice(1), packed).then(
    () => packed.finalize(),
    (error) => packed.destroy(error),
  )
  return pipeline(packed as Bytes, createGzip({ level: 1, chunkSize: 1 << 18 }), () => {})
}

export function readArchive(archive: Bytes, limits: Limits): AsyncGenerator<ArchiveEntry> {
  return readEntries(
    pipeline(archive, createGunzip({ chunkSize: 1 << 18 }), () => {}),
    limits,
  )
}

async function repack(
  entries: AsyncIterable<ArchiveEntry>,
  workingFolder: string,
  packed: Pack,
): Promise<void> {
  let hasWorkingFolder = workingFolder === ''
  for await (const { content, ...header } of entries) {
    hasWorkingFolder ||= header.name === workingFolder
    await writeEntry(packed, header, content)
  }
  // An engine makes a missing WORKDIR when a container starts, but here the image is read-only by then.
  if (!hasWorkingFolder) {
    await writeEntry(packed, { name: workingFolder, type: 'directory', mtime: new Date(0) })
  }
}

function writeEntry(packed: Pack, header: Parameters<Pack['entry']>[0], content?: Bytes): Promise<void> {
  return new Promise((resolve, reject) => {
    const sink = packed.entry(header, (error) => (error ? reject(error) : resolve())).on('error', reject)
    if (header.type !== 'file' || !content) sink.end(undefined)
    else
      Readable.from(content)
        .on('error', reject)
        .pipe(sink as unknown as NodeJS.WritableStream)
  })
}
