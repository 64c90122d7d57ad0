import { constants, existsSync, mkdirSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs'
import { copyFile, open, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import type { BlobHold, BlobStore, StoredBlob } from './blobs'
import { writeHashed } from './files/write-hashed'
import { BlobHolds, EVERY_BLOB } from './keeping/blob-holds'
import { pacer } from './keeping/pace'
import { whileLocked } from './keeping/while-locked'

/** The coarsest step of any file system's times. */
const TIME_STEP_MS = 2000

export class FolderBlobs implements BlobStore {
  readonly isShared = false
  private readonly holds: BlobHolds

  /** `scratch` is on the same file system as `folder`, and holds a blob until it is whole. */
  constructor(
    private readonly folder: string,
    private readonly scratch: string,
  ) {
    this.holds = new BlobHolds(scratch)
  }

  hold(): BlobHold {
    return this.holds.open()
  }

  async put(content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>, hold?: BlobHold): Promise<StoredBlob> {
    const partial = join(this.scratch, `blob-${crypto.randomUUID()}`)
    const file = await open(partial, 'wx')
    try {
      const { sha256, size } = await writeHashed(file, content)
      const path = this.pathOf(sha256)
      if (!this.claim(sha256, hold)) {
        // Or a power cut could leave an empty file under the name of a full one.
        await file.datasync()
        mkdirSync(dirname(path), { recursive: true })
        this.locked(() => renameSync(partial, path))
      }
      return { sha256, size }
    } finally {
      await file.close()
      await rm(partial, { force: true })
    }
  }

  async has(sha256: string, hold?: BlobHold): Promise<boolean> {
    return hold ? this.claim(sha256, hold) : existsSync(this.pathOf(sha256))
  }

  async open(sha256: string): Promise<Blob> {
    return Bun.file(this.pathOf(sha256))
  }

  read(sha256: string): Promise<Blob> {
    return this.open(sha256)
  }

  copyTo(sha256: string, path: string): Promise<void> {
    return copyFile(this.pathOf(sha256), path, constants.COPYFILE_FICLONE)
  }

  async list(): Promise<StoredBlob[]> {
    if (!existsSync(this.folder)) return []
    const paths = await Array.fromAsync(new Bun.Glob('??/*').scan(this.folder))
    const names = paths.map((path) => basename(path)).filter((name) => /^[0-9a-f]{64}$/.test(name))
    const blobs: StoredBlob[] = []
    const pace = pacer()
    for (const sha256 of names.sort()) {
      blobs.push({ sha256, size: Bun.file(this.pathOf(sha256)).size })
      await pace()
    }
    return blobs
  }

  remove(sha256: string): Promise<void> {
    return rm(this.pathOf(sha256), { force: true })
  }

  /**
   * The order matters: times, then holds, then names. A claim from before the times were read is either still
   * held, or named by then. A later one has changed the time, which is looked at again under the lock.
   */
  async collect(
    unnamed: (among: Set<string>) => Promise<Set<string>>,
    dryRun = false,
  ): Promise<StoredBlob[]> {
    const pace = pacer()
    const blobs = await this.list()
    const times = new Map<string, number | undefined>()
    for (const { sha256 } of blobs) {
      times.set(sha256, this.timeOf(sha256))
      await pace()
    }
    const held = this.holds.held()
    if (held.has(EVERY_BLOB)) return []
    const unwanted = await unnamed(new Set(times.keys()).difference(held))
    const removeUnlessClaimed = (sha256: string): boolean => {
      const time = this.timeOf(sha256)
      if (time === undefined || time !== times.get(sha256)) return false
      rmSync(this.pathOf(sha256))
      return true
    }
    const removed: StoredBlob[] = []
    for (const blob of blobs.filter(({ sha256 }) => unwanted.has(sha256))) {
      if (dryRun || this.locked(() => removeUnlessClaimed(blob.sha256))) removed.push(blob)
      await pace()
    }
    return removed
  }

  /** Holds a blob, and tells a collection under way by changing its time. False when it is not there. */
  private claim(sha256: string, hold: BlobHold | undefined): boolean {
    if (hold) hold.add(sha256)
    else this.holds.lease(sha256)
    // The lock costs more than all the rest, and guards only a blob that is there.
    if (this.timeOf(sha256) === undefined) return false
    return this.locked(() => {
      const time = this.timeOf(sha256)
      if (time === undefined) return false
      const later = new Date(Math.max(Date.now(), time + TIME_STEP_MS))
      utimesSync(this.pathOf(sha256), later, later)
      return true
    })
  }

  private timeOf(sha256: string): number | undefined {
    return statSync(this.pathOf(sha256), { throwIfNoEntry: false })?.mtimeMs
  }

  private locked<T>(action: () => T): T {
    return whileLocked(`${this.folder}.lock`, action)
  }

  private pathOf(sha256: string): string {
    return join(this.folder, sha256.slice(0, 2), sha256)
  }
}
