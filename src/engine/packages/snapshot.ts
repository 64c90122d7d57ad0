import { createReadStream, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import type { Limits } from '../../model/limits'
import { listPackageFiles } from '../../sources/folder'
import { pacer } from '../../store/keeping/pace'

const LARGEST_READ_WHOLE = 256 * 1024

export interface TreeEntry {
  path: string
  sha256: string
  executable: boolean
}

/** A package's files, copied to where nobody else changes them. */
export interface Snapshot {
  folder: string
  tree: TreeEntry[]
  /** The SHA-256 of `treeBytes(tree)`, and so of all the content. */
  checksum: string
}

/** This is stored, and its hash names versions: it must never change. */
export function treeBytes(tree: TreeEntry[]): Buffer {
  return Buffer.from(
    JSON.stringify(tree.map(({ path, sha256, executable }) => ({ path, sha256, executable }))),
  )
}

type Content = AsyncIterable<Uint8Array> | Iterable<Uint8Array>

/** Most of a package's files are small, and setting up a stream costs many times what reading one does. */
export function contentOf(path: string): Content {
  return statSync(path).size > LARGEST_READ_WHOLE ? createReadStream(path) : [readFileSync(path)]
}

export async function hashStream(content: Content): Promise<{ sha256: string; size: number }> {
  const hasher = new Bun.SHA256()
  let size = 0
  for await (const chunk of content) {
    hasher.update(chunk)
    size += chunk.length
  }
  return { sha256: hasher.digest('hex'), size }
}

export async function takeSnapshot(folder: string, limits: Limits): Promise<Snapshot> {
  const tree: TreeEntry[] = []
  const pace = pacer()
  for (const { path, executable } of await listPackageFiles(folder, limits)) {
    tree.push({ path, executable, sha256: (await hashStream(contentOf(join(folder, path)))).sha256 })
    await pace()
  }
  return { folder, tree, checksum: Bun.SHA256.hash(treeBytes(tree), 'hex') }
}
