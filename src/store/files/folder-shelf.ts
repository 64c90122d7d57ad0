import { constants, createReadStream, existsSync } from 'node:fs'
import { copyFile, mkdir, open, rename, rm, stat } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { Refusal } from '../../model/refusal'
import type { Shelf } from './shelf'

/** A folder that machines share. It takes no file locks, which network file systems keep badly. */
export class FolderShelf implements Shelf {
  constructor(
    readonly address: string,
    private readonly root: string,
  ) {}

  async sizeOf(key: string): Promise<number | null> {
    try {
      return (await stat(this.pathOf(key))).size
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error
      this.refuseIfAway()
      return null
    }
  }

  async write(key: string, path: string): Promise<void> {
    this.refuseIfAway()
    const target = this.pathOf(key)
    const partial = join(dirname(target), `.partial-${crypto.randomUUID()}`)
    await mkdir(dirname(target), { recursive: true })
    try {
      await copyFile(path, partial, constants.COPYFILE_FICLONE)
      await using file = await open(partial, 'r+')
      await file.datasync()
      await rename(partial, target)
    } finally {
      await rm(partial, { force: true })
    }
  }

  chunksOf(key: string): AsyncIterable<Uint8Array> {
    return createReadStream(this.pathOf(key), { highWaterMark: 1024 * 1024 })
  }

  pathOf(key: string): string {
    return join(this.root, key)
  }

  async *list(folder: string): AsyncGenerator<{ key: string; size: number }> {
    if ((await this.sizeOf(folder)) === null) return
    for await (const name of new Bun.Glob('**').scan(this.pathOf(folder))) {
      const key = `${folder}/${name}`
      const size = await this.sizeOf(key)
      if (size !== null) yield { key, size }
    }
  }

  remove(key: string): Promise<void> {
    return rm(this.pathOf(key), { force: true })
  }

  /** What is written under an empty mount point is lost to the other machines. */
  private refuseIfAway(): void {
    if (existsSync(this.root)) return
    throw new Refusal('unavailable', `The folder ${this.root} has gone. Mount ${this.address} again.`)
  }
}
