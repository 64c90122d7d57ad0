import { extensionOf } from '../../model/library/file-kinds'
import { messageOf, Refusal } from '../../model/refusal'
import type { BlobStore } from '../../store/blobs'
import type { NamedFile } from '../../store/uploads'

const SIDE = 480
const MOST_PIXELS = 50_000_000
const MB = 1024 * 1024
const RASTERS = ['png', 'jpg', 'jpeg', 'webp', 'gif', 'bmp']

const isSvg = (filename: string): boolean => extensionOf(filename) === 'svg'

export function hasThumbnail({ filename, size }: NamedFile): boolean {
  return isSvg(filename) ? size <= 2 * MB : RASTERS.includes(extensionOf(filename)) && size <= 32 * MB
}

/** A picture is drawn anew, so only its pixels are sent. An SVG is sent as it is, for an `<img>`, which runs nothing. */
export async function thumbnailOf(
  blobs: BlobStore,
  file: NamedFile,
): Promise<{ content: Blob; type: string }> {
  if (!hasThumbnail(file))
    throw new Refusal('not_found', 'Only pictures up to 32 MB, and SVG files up to 2 MB, have a thumbnail.')
  const content = await blobs.open(file.sha256)
  if (isSvg(file.filename)) return { content, type: 'image/svg+xml' }
  try {
    const image = new Bun.Image(content, { maxPixels: MOST_PIXELS })
    const small = image.resize(SIDE, SIDE, { fit: 'inside', withoutEnlargement: true })
    return { content: await small.webp().blob(), type: 'image/webp' }
  } catch (cause) {
    throw new Refusal('invalid', `The file cannot be read as a picture: ${messageOf(cause)}`, { cause })
  }
}
