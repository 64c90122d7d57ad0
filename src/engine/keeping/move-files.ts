import { lstatSync } from 'node:fs'
import { basename, join } from 'node:path'
import { type BlobHold, type BlobStore, chunksOf } from '../../store/blobs'
import { namesIn } from '../../store/keeping/blob-holds'
import { TEXTS, type TextName } from '../../store/package-texts'
import { hashStream } from '../packages/snapshot'
import { PrivateFile } from '../secrets/private-file'
import { type Entry, writeArchive } from './archive'
import { lastingFiles } from './lasting-files'

const AT_ONCE = 8
const SMALL_FILES = { '.env': TEXTS.secrets, 'settings.json': TEXTS.settings }

export interface Copied {
  count: number
  bytes: number
}

export type NamedText = [TextName, string]

/** Secrets, settings and apps' variables, under the names that they have in the database. */
export function smallFilesOf(home: string, packageIds: string[]): NamedText[] {
  const textOf = (...path: string[]): string => new PrivateFile(join(home, ...path)).read()
  const ofPackages = packageIds.flatMap((id) =>
    Object.entries(SMALL_FILES).map(
      ([file, nameOf]): NamedText => [nameOf(id), textOf('packages', id, file)],
    ),
  )
  const ofApps = namesIn(join(home, 'toes', 'env'))
    .filter((file) => file.endsWith('.env'))
    .map((file): NamedText => [TEXTS.variables(basename(file, '.env')), textOf('toes', 'env', file)])
  return [...ofPackages, ...ofApps].filter(([, text]) => text !== '')
}

async function readBack(store: BlobStore, sha256: string): Promise<void> {
  if ((await hashStream(chunksOf(store, sha256))).sha256 === sha256) return
  // Or the next try would take it for a good one.
  await store.remove(sha256)
  throw new Error(`The file store did not give back the file ${sha256} as it was written.`)
}

export async function copyBlobs(from: BlobStore, to: BlobStore, hold: BlobHold): Promise<Copied> {
  const blobs = await from.list()
  const waiting = blobs.values()
  let fault: unknown
  async function copy(): Promise<void> {
    for (const { sha256 } of waiting) {
      if (fault) return
      if ((await to.put(chunksOf(from, sha256), hold)).sha256 !== sha256)
        throw new Error(`The home's file ${sha256} is damaged. Restore it from a backup, or delete it.`)
      await readBack(to, sha256)
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, () => copy().catch((error) => (fault ??= error))))
  if (fault) throw fault
  return { count: blobs.length, bytes: blobs.reduce((total, { size }) => total + size, 0) }
}

/** An archive for each package's folder, and for each thing that apps keep in `toes/`. See `fetchMovedData`. */
export async function storeLastingData(
  home: string,
  packageIds: string[],
  scratch: string,
  blobs: BlobStore,
  hold: BlobHold,
): Promise<Copied & { archives: NamedText[] }> {
  const hasData = (id: string): boolean =>
    namesIn(join(home, 'packages', id)).some((name) => !Object.hasOwn(SMALL_FILES, name))
  const isKept = (name: string): boolean =>
    name !== 'env' && !lstatSync(join(home, 'toes', name)).isSymbolicLink()
  const roots = [
    ...packageIds.filter(hasData).map((id) => [`packages/${id}`, id] as const),
    ...namesIn(join(home, 'toes'))
      .filter(isKept)
      .map((name) => [`toes/${name}`, null] as const),
  ]
  const stored = { count: 0, bytes: 0, archives: [] as NamedText[] }
  async function* entriesOf(root: string): AsyncGenerator<Entry> {
    for await (const entry of lastingFiles(home, scratch, false, { roots: [root], isStill: true })) {
      if (entry.name === `${root}/settings.json` && root.startsWith('packages/')) continue
      if (entry.type === 'file') stored.count++
      stored.bytes += entry.size
      yield entry
    }
  }
  for (const [root, packageId] of roots) {
    const { sha256 } = await blobs.put(
      writeArchive(entriesOf(root), () => {}),
      hold,
    )
    await readBack(blobs, sha256)
    stored.archives.push([TEXTS.moved(root, packageId), sha256])
  }
  return stored
}
