import { chmodSync, existsSync, mkdirSync, mkdtempSync, renameSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { publishFolder } from '../../sources/publish-folder'
import { removeTree } from '../../sources/remove-tree'
import type { BlobHold, BlobStore } from '../../store/blobs'
import { pacer } from '../../store/keeping/pace'
import { contentOf, type Snapshot, type TreeEntry, treeBytes } from './snapshot'

const FILES_AT_ONCE = 16

async function forEachEntry(tree: TreeEntry[], action: (entry: TreeEntry) => Promise<void>): Promise<void> {
  const pace = pacer()
  for (let start = 0; start < tree.length; start += FILES_AT_ONCE) {
    await Promise.all(tree.slice(start, start + FILES_AT_ONCE).map(action))
    await pace()
  }
}

/** Keeps versions' files in the blob store, and lays them out as folders on this machine when they must run. */
export class CodeCache {
  private readonly layingOut = new Map<string, Promise<string>>()

  constructor(
    private readonly root: string,
    private readonly scratch: string,
    private readonly blobs: BlobStore,
  ) {}

  async save({ folder, tree }: Snapshot, hold: BlobHold): Promise<void> {
    await forEachEntry(tree, async ({ path, sha256 }) => {
      if (await this.blobs.has(sha256, hold)) return
      const stored = await this.blobs.put(contentOf(join(folder, path)), hold)
      // Only code that runs without a sandbox can do this.
      if (stored.sha256 !== sha256)
        throw new Error(`${path} was changed while the package was being checked.`)
    })
    await this.blobs.put([treeBytes(tree)], hold)
  }

  /** It looks each time, as another process on this home may have evicted the folder. */
  async folderOf(checksum: string): Promise<string> {
    const folder = this.pathOf(checksum)
    if (existsSync(folder)) return folder
    return this.layingOut.getOrInsertComputed(checksum, () =>
      this.layOut(checksum).finally(() => this.layingOut.delete(checksum)),
    )
  }

  /** The first file at the top whose name matches. */
  async readFile(checksum: string, name: RegExp): Promise<Blob | null> {
    const entry = (await this.treeOf(checksum)).find(({ path }) => name.test(path))
    return entry ? this.blobs.open(entry.sha256) : null
  }

  pathOf(checksum: string): string {
    return join(this.root, checksum)
  }

  /** The folder is moved away first: half of one, left by a crash, would pass for the whole version. */
  evict(checksum: string): void {
    const bin = join(this.scratch, `evicted-${crypto.randomUUID()}`)
    try {
      renameSync(this.pathOf(checksum), bin)
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error
    }
    removeTree(bin)
  }

  async treeOf(checksum: string): Promise<TreeEntry[]> {
    return (await this.blobs.open(checksum)).json()
  }

  private async layOut(checksum: string): Promise<string> {
    const target = this.pathOf(checksum)
    const staged = mkdtempSync(join(this.scratch, 'code-'))
    try {
      await forEachEntry(await this.treeOf(checksum), async ({ path, sha256, executable }) => {
        const file = join(staged, path)
        mkdirSync(dirname(file), { recursive: true })
        await this.blobs.copyTo(sha256, file)
        chmodSync(file, executable ? 0o755 : 0o644)
      })
      publishFolder(staged, target)
    } finally {
      removeTree(staged)
    }
    return target
  }
}
