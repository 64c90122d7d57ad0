import { createReadStream } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { promisify } from 'node:util'
import { crc32, createDeflateRaw, deflateRaw } from 'node:zlib'
import type { Limits } from '../model/limits'
import { type LeaveOut, selectFolderFiles } from './folder'
import { overLimit } from './refusals'
import { modeOf } from './select-files'

const DEFLATE = 8
const REGULAR_FILE = 0o100000
/** Unpacking drops one wrapper folder. Without ours, it would drop the only folder of a package. */
const WRAPPER = 'package'
/** A stream costs more than it saves on a smaller file. */
const PIECE_BYTES = 1024 * 1024

interface Deflated {
  packed: Uint8Array
  uncompressedSize: number
  crc32: number
}

/** A zip of the files that a version of this folder holds. */
export async function packFolder(
  folder: string,
  limits: Limits,
  { wrapper = WRAPPER, leaveOut }: { wrapper?: string; leaveOut?: LeaveOut } = {},
): Promise<Blob> {
  const files = await selectFolderFiles(folder, limits, leaveOut)
  const { Uint8ArrayReader, ZipWriter } = await import('@zip.js/zip.js/lib/zip-core-custom.js')
  const parts: Uint8Array<ArrayBuffer>[] = []
  let size = 0
  const sink = new WritableStream<Uint8Array<ArrayBuffer>>({
    write(part: Uint8Array<ArrayBuffer>): void {
      parts.push(part)
      size += part.length
    },
  })
  const zip = new ZipWriter(sink, { useWebWorkers: false, extendedTimestamp: false, dataDescriptor: false })

  for (const file of files) {
    const path = join(folder, file.origin)
    const deflated = await (file.size > PIECE_BYTES
      ? deflateInPieces(path, limits.archiveBytes - size)
      : deflateWhole(path))
    if (!deflated || size + deflated.packed.length > limits.archiveBytes)
      throw overLimit(limits, 'archiveBytes')
    const { packed, ...facts } = deflated
    await zip.add(`${wrapper}/${file.path}`, new Uint8ArrayReader(packed), {
      ...facts,
      passThrough: true,
      compressionMethod: DEFLATE,
      unixMode: REGULAR_FILE | modeOf(file),
    })
  }
  await zip.close()
  if (size > limits.archiveBytes) throw overLimit(limits, 'archiveBytes')
  return new Blob(parts, { type: 'application/zip' })
}

async function deflateWhole(path: string): Promise<Deflated> {
  const content = await readFile(path)
  const packed = await promisify(deflateRaw)(content)
  return { packed, uncompressedSize: content.length, crc32: crc32(content) }
}

/** Null as soon as it is known not to fit in `room`. */
async function deflateInPieces(path: string, room: number): Promise<Deflated | null> {
  const facts = { uncompressedSize: 0, crc32: 0 }
  const parts: Buffer[] = []
  let left = room
  async function* pieces(): AsyncGenerator<Buffer> {
    for await (const piece of createReadStream(path, { highWaterMark: PIECE_BYTES })) {
      if (left < 0) return
      facts.uncompressedSize += piece.length
      facts.crc32 = crc32(piece, facts.crc32)
      yield piece
    }
  }
  async function keep(packed: AsyncIterable<Buffer>): Promise<void> {
    for await (const part of packed) {
      parts.push(part)
      left -= part.length
    }
  }
  await pipeline(pieces, createDeflateRaw({ chunkSize: PIECE_BYTES }), keep)
  return left < 0 ? null : { ...facts, packed: Buffer.concat(parts) }
}
