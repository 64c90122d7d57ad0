import { fstatSync, readSync } from 'node:fs'
import {
  type Entry,
  ERR_ENCRYPTED,
  ERR_ENCRYPTED_CENTRAL_DIRECTORY,
  ERR_SPLIT_ZIP_FILE,
  ERR_UNSUPPORTED_COMPRESSION,
  ERR_UNSUPPORTED_ENCRYPTION,
  type FileEntry,
  Reader,
  ZipReader,
} from '@zip.js/zip.js'
import { messageOf, Refusal } from '../model/refusal'

const MAX_LINK_BYTES = 4096
const ENCRYPTION_ERRORS = [ERR_ENCRYPTED, ERR_ENCRYPTED_CENTRAL_DIRECTORY, ERR_UNSUPPORTED_ENCRYPTION]

class DiskReader extends Reader<number> {
  constructor(private readonly descriptor: number) {
    super(descriptor)
    this.size = fstatSync(descriptor).size
  }

  override async readUint8Array(offset: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - offset)))
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, bytes.length, offset))
  }
}

/** The entries of an open zip. Names that are not UTF-8 are read as code page 437, as the format says. */
export async function* listEntries(
  archive: number,
  maxEntries: number,
  tooMany: () => Refusal,
): AsyncGenerator<Entry> {
  const reader = new DiskReader(archive)
  // The caller checks names, so that it can name all the bad ones at once.
  const zip = new ZipReader(reader, {
    useWebWorkers: false,
    checkCrc32: true,
    filenameValidation: 'tolerant',
  })
  let total = 0
  const onprogress = (_index: number, count: number): undefined => {
    total = count
  }
  let seen = 0
  try {
    for await (const entry of zip.getEntriesGenerator({ onprogress })) {
      if (Math.max(total, ++seen) > maxEntries) throw tooMany()
      yield entry
    }
  } catch (cause) {
    if (cause instanceof Refusal) throw cause
    const start = fstatSync(archive).isFile() ? await reader.readUint8Array(0, 2) : []
    if (String.fromCharCode(...start) === 'PK') throw explain(cause, 'The zip')
    throw new Refusal(
      'invalid',
      'The file is not a zip archive. Zip the folder of the package and send that.',
      { cause },
    )
  }
}

/** Gives an entry's bytes to `take`, never more than it declares: the limits were checked on that size. */
export async function readEntry(entry: FileEntry, take: (chunk: Uint8Array) => void): Promise<void> {
  let size = 0
  let writeFailure: unknown
  const sink = new WritableStream<Uint8Array>({
    write(chunk: Uint8Array): void {
      size += chunk.length
      if (size > entry.uncompressedSize) throw new Error('Larger than it declares')
      try {
        take(chunk)
      } catch (error) {
        writeFailure = error
        throw error
      }
    },
  })
  await entry.getData(sink).catch((cause: unknown) => {
    // A full disk is not a fault of the zip.
    throw writeFailure ?? explain(cause, `"${entry.filename}" in the zip`)
  })
}

export async function readLinkEntry(entry: FileEntry): Promise<string> {
  if (entry.uncompressedSize > MAX_LINK_BYTES)
    throw explain('Too long for a link', `"${entry.filename}" in the zip`)
  const chunks: Uint8Array[] = []
  await readEntry(entry, (chunk) => chunks.push(chunk))
  return Buffer.concat(chunks).toString()
}

function explain(cause: unknown, subject: string): Refusal {
  return new Refusal('invalid', `${subject} ${faultOf(messageOf(cause))}`, { cause })
}

function faultOf(reason: string): string {
  if (ENCRYPTION_ERRORS.includes(reason)) return 'is encrypted. Make a zip without a password.'
  if (reason === ERR_SPLIT_ZIP_FILE) return 'is one part of a split archive. Make a zip in one piece.'
  if (reason === ERR_UNSUPPORTED_COMPRESSION) {
    return 'uses a compression that cannot be read. Make a zip with the usual one, Deflate.'
  }
  return `is damaged or cut short (${reason}). Make the zip again.`
}
