import { rmSync } from 'node:fs'
import { open, rm } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { Refusal } from '../../model/refusal'
import type { BlobHold, BlobStore, StoredBlob } from '../blobs'
import type { BlobClaims } from './claims'
import type { Shelf } from './shelf'
import { writeHashed } from './write-hashed'

/** A fetched file is deleted when nobody has opened it for this long. */
const FETCHED_MS = 3_600_000

/** Blobs on a shelf that other machines use too. The holds are in the database. */
export class SharedBlobs implements BlobStore {
  readonly isShared = true
  private readonly fetched = new Map<string, { path: Promise<string>; expiry: Timer }>()

  constructor(
    private readonly shelf: Shelf,
    private readonly folder: 'blobs' | 'images',
    private readonly claims: BlobClaims,
    private readonly scratch: string,
  ) {}

  hold(): BlobHold {
    return this.claims.hold((sha256) => this.keyOf(sha256))
  }

  /** It goes to this machine's disk first, as its name is known only at its end. */
  async put(
    content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
    hold = this.hold(),
  ): Promise<StoredBlob> {
    const partial = this.scratchFile()
    try {
      await using file = await open(partial, 'wx')
      const blob = await writeHashed(file, content)
      if (!(await this.has(blob.sha256, hold))) await this.shelf.write(this.keyOf(blob.sha256), partial)
      return blob
    } finally {
      await rm(partial, { force: true })
    }
  }

  async has(sha256: string, hold?: BlobHold): Promise<boolean> {
    await hold?.add(sha256)
    return (await this.shelf.sizeOf(this.keyOf(sha256))) !== null
  }

  async open(sha256: string): Promise<Blob> {
    const inPlace = this.shelf.pathOf(this.keyOf(sha256))
    if (inPlace) await this.sizeOf(sha256)
    return Bun.file(inPlace ?? (await this.fetch(sha256)))
  }

  async read(sha256: string): Promise<Blob | ReadableStream<Uint8Array>> {
    if (this.shelf.pathOf(this.keyOf(sha256))) return this.open(sha256)
    const chunks = (await this.chunksOf(sha256))[Symbol.asyncIterator]()
    return new ReadableStream({
      async pull(controller) {
        const next = await chunks.next()
        if (next.done) controller.close()
        else controller.enqueue(next.value)
      },
    })
  }

  /** What has crossed a network is checked, so that no job computes on other bytes than it was given. */
  async copyTo(sha256: string, path: string): Promise<void> {
    const chunks = await this.chunksOf(sha256)
    await using file = await open(path, 'w')
    if ((await writeHashed(file, chunks)).sha256 === sha256) return
    await rm(path, { force: true })
    throw this.lost(sha256, 'is damaged in')
  }

  async list(): Promise<StoredBlob[]> {
    const blobs: StoredBlob[] = []
    for await (const { key, size } of this.shelf.list(this.folder)) {
      const sha256 = basename(key)
      if (/^[0-9a-f]{64}$/.test(sha256) && key === this.keyOf(sha256)) blobs.push({ sha256, size })
    }
    return blobs.sort((a, b) => (a.sha256 < b.sha256 ? -1 : 1))
  }

  remove(sha256: string): Promise<void> {
    this.forget(sha256)
    return this.shelf.remove(this.keyOf(sha256))
  }

  /** The order matters: holds, then names. A claim from before the survey is either still held, or named by then. */
  async collect(
    unnamed: (among: Set<string>) => Promise<Set<string>>,
    dryRun = false,
  ): Promise<StoredBlob[]> {
    const blobs = await this.list()
    const survey = await this.claims.survey()
    const free = blobs.filter(({ sha256 }) => !survey.heldKeys.has(this.keyOf(sha256)))
    const unwanted = await unnamed(new Set(free.map(({ sha256 }) => sha256)))
    const removed: StoredBlob[] = []
    for (const blob of free.filter(({ sha256 }) => unwanted.has(sha256))) {
      const remove = (): Promise<void> => this.remove(blob.sha256)
      if (dryRun || (await this.claims.removeUnlessClaimed(this.keyOf(blob.sha256), survey, remove)))
        removed.push(blob)
    }
    return removed
  }

  private fetch(sha256: string): Promise<string> {
    const { path, expiry } = this.fetched.getOrInsertComputed(sha256, () => {
      const target = this.scratchFile()
      return {
        expiry: setTimeout(() => this.forget(sha256), FETCHED_MS).unref(),
        path: this.copyTo(sha256, target).then(
          () => target,
          (error) => {
            this.forget(sha256)
            rmSync(target, { force: true })
            throw error
          },
        ),
      }
    })
    expiry.refresh()
    return path
  }

  private forget(sha256: string): void {
    const fetched = this.fetched.get(sha256)
    this.fetched.delete(sha256)
    clearTimeout(fetched?.expiry)
    fetched?.path.then((path) => rm(path, { force: true })).catch(() => {})
  }

  private async chunksOf(sha256: string): Promise<AsyncIterable<Uint8Array>> {
    return this.shelf.chunksOf(this.keyOf(sha256), await this.sizeOf(sha256))
  }

  private async sizeOf(sha256: string): Promise<number> {
    const size = await this.shelf.sizeOf(this.keyOf(sha256))
    if (size === null) throw this.lost(sha256, 'is missing from')
    return size
  }

  private lost(sha256: string, how: string): Refusal {
    const message = `The file ${this.keyOf(sha256)} ${how} ${this.shelf.address}. Restore it from a backup.`
    return new Refusal('not_found', message)
  }

  private scratchFile(): string {
    return join(this.scratch, `blob-${crypto.randomUUID()}`)
  }

  private keyOf(sha256: string): string {
    return `${this.folder}/${sha256.slice(0, 2)}/${sha256}`
  }
}
