import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import type { Image } from '../../model/environments/container'
import { Refusal } from '../../model/refusal'
import { publishFolder } from '../../sources/publish-folder'
import { removeTree } from '../../sources/remove-tree'
import type { StoredBlob } from '../../store/blobs'
import { takeLock } from '../../store/file-lock'
import type { RuntimeContext } from '../context'
import { readArchive } from './image-archive'
import { ImageRoot } from './image-root'
import { makeMountPoints } from './mount-points'
import { unpack } from './unpack'

const LOCK_RETRY_MS = 300

/**
 * Images as Toolcrib keeps them. The archives are in the store, and are all that a version needs. The rest is
 * this machine's cache: `unpacked/`, `known/` (what a source gave before) and `holds/` (deploys under way).
 */
export class ImageStore {
  private readonly cache: string
  private readonly unpacking = new Map<string, Promise<void>>()

  constructor(private readonly context: Pick<RuntimeContext, 'home' | 'scratch' | 'limits' | 'images'>) {
    this.cache = join(context.home, 'image-cache')
  }

  remember(key: string, image: Image): void {
    const staged = join(this.context.scratch, `known-${crypto.randomUUID()}`)
    writeFileSync(staged, JSON.stringify(image))
    renameSync(staged, join(this.folder('known'), key))
  }

  /** Its archive may have been pruned since, which `hold` tells. */
  recall(key: string): Image | null {
    try {
      return JSON.parse(readFileSync(join(this.cache, 'known', key), 'utf8'))
    } catch {
      return null
    }
  }

  /**
   * Keeps an image from being pruned, by any process, while `folder` exists: a deploy's private copy lasts until
   * its version is recorded. False when the image is gone already.
   */
  hold({ archive }: Image, folder: string): Promise<boolean> {
    return this.locked(async () => {
      this.sweepHolds()
      const { images } = this.context
      // Other machines cannot see the folder, so for them the hold is left to run out.
      if (!(await images.has(archive, images.isShared ? images.hold() : undefined))) return false
      symlinkSync(folder, join(this.folder('holds'), `${archive}.${crypto.randomUUID()}`))
      return true
    })
  }

  /** Removes the images that no deploy holds and `inUse` does not name. */
  async prune(inUse: () => Promise<Set<string>>): Promise<StoredBlob[]> {
    const { images, scratch } = this.context
    const bin = mkdtempSync(join(scratch, 'pruned-'))
    try {
      return await this.locked(async () => {
        // Holds first: one that ends meanwhile has become a version by the time those are read.
        const kept = this.sweepHolds().union(await inUse())
        const unused = images.isShared
          ? await images.collect(async (among) => among.difference(kept).difference(await inUse()))
          : (await images.list()).filter(({ sha256 }) => !kept.has(sha256))
        if (!images.isShared) for (const { sha256 } of unused) await images.remove(sha256)
        for (const name of readdirSync(this.folder('unpacked'))) {
          if (!kept.has(name)) renameSync(join(this.cache, 'unpacked', name), join(bin, name))
        }
        for (const key of readdirSync(this.folder('known'))) {
          if (!kept.has(this.recall(key)?.archive ?? '')) rmSync(join(this.cache, 'known', key))
        }
        return unused
      })
    } finally {
      removeTree(bin)
    }
  }

  async rootOf(image: Image): Promise<ImageRoot> {
    const { archive } = image
    const folder = join(this.cache, 'unpacked', archive)
    if (!existsSync(folder)) {
      await this.unpacking.getOrInsertComputed(archive, () =>
        this.unpackTo(folder, image).finally(() => this.unpacking.delete(archive)),
      )
    }
    return new ImageRoot(folder)
  }

  /** The very bytes that were deployed, or the reason why not. */
  async archiveOf({ archive, digest }: Image): Promise<Blob> {
    const { images } = this.context
    const lost = (how: string): Refusal =>
      new Refusal(
        'not_found',
        `The image ${digest} cannot be had again: its archive ${archive} ${how}. A new build or pull could give other results, so none is made. Restore the home's images/ from a backup, or deploy a new version.`,
      )
    if (!(await images.has(archive))) throw lost('is not in the store')
    const hasher = new Bun.SHA256()
    const content = await images.open(archive)
    for await (const chunk of content.stream()) hasher.update(chunk)
    if (hasher.digest('hex') === archive) return content
    // Or the next deploy would take it for a good one.
    await images.remove(archive)
    throw lost('was damaged')
  }

  private async unpackTo(folder: string, image: Image): Promise<void> {
    const archive = await this.archiveOf(image)
    const staged = new ImageRoot(mkdtempSync(join(this.context.scratch, 'image-')))
    // The limits were applied when it was deployed, and lowering them must not break a version.
    const limits = { ...this.context.limits, imageBytes: Infinity, imageFiles: Infinity }
    try {
      await unpack(readArchive(archive.stream(), limits), staged)
      makeMountPoints(staged)
      publishFolder(staged.folder, folder)
    } finally {
      removeTree(staged.folder)
    }
  }

  /** Drops the holds that have ended, and gives the archives of the others. */
  private sweepHolds(): Set<string> {
    const folder = this.folder('holds')
    const held = new Set<string>()
    for (const name of readdirSync(folder)) {
      if (existsSync(join(folder, name))) held.add(name.slice(0, name.indexOf('.')))
      else rmSync(join(folder, name))
    }
    return held
  }

  private async locked<T>(action: () => Promise<T>): Promise<T> {
    for (;;) {
      const lock = takeLock(join(this.folder(''), 'lock'))
      if (lock) return action().finally(() => lock.release())
      await Bun.sleep(LOCK_RETRY_MS)
    }
  }

  private folder(name: string): string {
    const path = join(this.cache, name)
    mkdirSync(path, { recursive: true })
    return path
  }
}
