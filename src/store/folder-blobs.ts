import { constants, existsSync, mkdirSync } from 'node:fs'
import { copyFile, open, rename, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import type { BlobStore, StoredBlob } from './blobs'

export class FolderBlobs implements BlobStore {
  /** `scratch` is on the same file system as `folder`, and holds a blob until it is whole. */
  constructor(
    private readonly folder: string,
    private readonly scratch: string,
  ) {}

  async put(content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<StoredBlob> {
    const partial = join(this.scratch, `blob-${crypto.randomUUID()}`)
    const file = await open(partial, 'wx')
    try {
      const hasher = new Bun.SHA256()
      let size = 0
      for await (const chunk of content) {
        hasher.update(chunk)
        size += chunk.length
        await file.writeFile(chunk)
      }
      const sha256 = hasher.digest('hex')
      const path = this.pathOf(sha256)
      if (!existsSync(path)) {
        // Or a power cut could leave an empty file under the name of a full one.
        await file.datasync()
        mkdirSync(dirname(path), { recursive: true })
        await rename(partial, path)
      }
      return { sha256, size }
    } finally {
      await file.close()
      await rm(partial, { force: true })
    }
  }

  async has(sha256: string): Promise<boolean> {
    return existsSync(this.pathOf(sha256))
  }

  open(sha256: string): Blob {
    return Bun.file(this.pathOf(sha256))
  }

  copyTo(sha256: string, path: string): Promise<void> {
    return copyFile(this.pathOf(sha256), path, constants.COPYFILE_FICLONE)
  }

  async list(): Promise<StoredBlob[]> {
    if (!existsSync(this.folder)) return []
    const paths = await Array.fromAsync(new Bun.Glob('??/*').scan(this.folder))
    const names = paths.map((path) => basename(path)).filter((name) => /^[0-9a-f]{64}$/.test(name))
    return names.sort().map((sha256) => ({ sha256, size: this.open(sha256).size }))
  }

  remove(sha256: string): Promise<void> {
    return rm(this.pathOf(sha256), { force: true })
  }

  private pathOf(sha256: string): string {
    return join(this.folder, sha256.slice(0, 2), sha256)
  }
}
