import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { crc32, deflateRaw } from 'node:zlib'
import type { Limits } from '../model/limits'
import { type LeaveOut, selectFolderFiles } from './folder'
import { overLimit } from './refusals'
import { modeOf } from './select-files'

const DEFLATE = 8
const REGULAR_FILE = 0o100000
/** Unpacking drops one wrapper folder. Without ours, it would drop the only folder of a package. */
const WRAPPER = 'package'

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
    const content = await readFile(join(folder, file.origin))
    const packed = await promisify(deflateRaw)(content)
    if (size + packed.length > limits.archiveBytes) throw overLimit(limits, 'archiveBytes')
    await zip.add(`${wrapper}/${file.path}`, new Uint8ArrayReader(packed), {
      passThrough: true,
      compressionMethod: DEFLATE,
      uncompressedSize: content.length,
      crc32: crc32(content),
      unixMode: REGULAR_FILE | modeOf(file),
    })
  }
  await zip.close()
  if (size > limits.archiveBytes) throw overLimit(limits, 'archiveBytes')
  return new Blob(parts, { type: 'application/zip' })
}
