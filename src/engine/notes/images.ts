import { excerpt, grouped } from '../../model/wording'
import { readDataUrl, toDataUrl } from '../../runtimes/service/data-url'
import { mediaTypeOf } from '../../sources/media-types'
import type { BlobStore } from '../../store/blobs'
import type { NamedFile } from '../../store/uploads'
import { type Block, MOST, smallPrint } from './blocks'

const SHOWN_TYPES = /^image\/(png|jpeg|gif|webp|avif|bmp|svg\+xml)$/i

const tooLarge = (size: number): Block =>
  smallPrint(
    `The image is left out: it has ${grouped(size)} bytes, and a note takes ${grouped(MOST.imageBytes)}.`,
  )

export const isImage = ({ filename }: NamedFile): boolean => SHOWN_TYPES.test(mediaTypeOf(filename) ?? '')

/** Content that a value holds inline, by its size and hash. */
export function describeInline(url: string): string {
  if (!/^data:/i.test(url)) return `at ${excerpt(url)}`
  const { bytes, type } = readDataUrl(url)
  return `${excerpt(type || 'data')}, ${grouped(bytes.length)} bytes, SHA-256 ${Bun.SHA256.hash(bytes, 'hex')}`
}

/** An address is never fetched: what it holds today is not what the job gave. */
export function imageBlock(url: string, summary: string, caption?: string): Block {
  const { bytes, type = '' } = /^data:/i.test(url) ? readDataUrl(url) : {}
  if (!bytes || !SHOWN_TYPES.test(type)) return smallPrint(`The image is left out: ${describeInline(url)}.`)
  if (bytes.length > MOST.imageBytes) return tooLarge(bytes.length)
  return { kind: 'image', url: toDataUrl(bytes, type), summary, caption }
}

export async function imageFileBlock(
  blobs: BlobStore,
  { filename, sha256, size }: NamedFile,
): Promise<Block> {
  if (size > MOST.imageBytes) return tooLarge(size)
  if (!(await blobs.has(sha256))) return smallPrint('The image is no longer stored.')
  const url = toDataUrl(await (await blobs.open(sha256)).bytes(), mediaTypeOf(filename) ?? '')
  return { kind: 'image', url, summary: filename }
}
