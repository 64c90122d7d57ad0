import type { FileHandle } from 'node:fs/promises'
import type { StoredBlob } from '../blobs'

export async function writeHashed(
  file: FileHandle,
  content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<StoredBlob> {
  const hasher = new Bun.SHA256()
  let size = 0
  for await (const chunk of content) {
    hasher.update(chunk)
    size += chunk.length
    await file.writeFile(chunk)
  }
  return { sha256: hasher.digest('hex'), size }
}
