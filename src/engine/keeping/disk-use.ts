import { statfs } from 'node:fs/promises'
import { join } from 'node:path'
import type { DiskKind } from '../../model/disk-kinds'
import { namesIn } from '../../store/keeping/blob-holds'
import { packageIds } from '../../store/keeping/census'
import { jobUsage, versionIds } from '../../store/keeping/usage'
import type { Store } from '../../store/store'
import type { Version } from '../../store/versions'
import type { EngineContext } from '../context'
import type { TreeEntry } from '../packages/snapshot'
import { treeSize } from './tree-size'

const KINDS_AT_TOP: [RegExp, DiskKind][] = [
  [/^toolcrib\.db/, 'database'],
  [/^blobs$/, 'files'],
  [/^images$/, 'images'],
  [/^(packages|toes)$/, 'data'],
  [/^apps$/, 'apps'],
  [/^environments$/, 'environments'],
  [/^replaced$/, 'replaced'],
]

export interface PackageUse {
  id: string
  name: string
  jobs: number
  versions: number
  bytes: { history: number; files: number; source: number; data: number; images: number }
  total: number
}

export interface DiskUse {
  home: string
  total: number
  free: number
  kinds: { kind: DiskKind; bytes: number }[]
  /** The largest first. What two packages share counts for both. */
  packages: PackageUse[]
}

export const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0)

export async function diskUse(context: EngineContext): Promise<DiskUse> {
  const { home } = context.settings
  const kindOf = (name: string): DiskKind =>
    KINDS_AT_TOP.find(([pattern]) => pattern.test(name))?.[1] ?? 'caches'
  const tops = Map.groupBy(namesIn(home), kindOf)
  const seen = new Set<number>()
  const kinds: DiskUse['kinds'] = []
  for (const kind of [...KINDS_AT_TOP.map(([, each]) => each), 'caches' as const]) {
    const paths = (tops.get(kind) ?? []).map((name) => join(home, name))
    kinds.push({ kind, bytes: await treeSize(paths, seen) })
  }
  const packages: PackageUse[] = []
  for (const record of (await packageIds(context.store.database)).values())
    packages.push(await packageUse(context, record))
  const { bavail, bsize } = await statfs(home)
  const total = sum(kinds.map(({ bytes }) => bytes))
  return { home, total, free: bavail * bsize, kinds, packages: packages.sort((a, b) => b.total - a.total) }
}

export async function versionsOf(store: Store, packageId?: string): Promise<Version[]> {
  const versions: Version[] = []
  for (const id of await versionIds(store.database, packageId)) {
    const version = await store.versions.get(id)
    if (version) versions.push(version)
  }
  return versions
}

async function packageUse(
  { store, settings }: EngineContext,
  { id, name }: { id: string; name: string },
): Promise<PackageUse> {
  const { jobs, recordBytes, fileBytes } = await jobUsage(store.database, id)
  const versions = await versionsOf(store, id)
  const [sources, images] = [new Set<string>(), new Set<string>()]
  for (const { checksum, definition } of versions) {
    const tree: TreeEntry[] = await store.blobs
      .open(checksum)
      .json()
      .catch(() => [])
    for (const { sha256 } of tree) sources.add(sha256)
    if ('archive' in definition.environment) images.add(definition.environment.archive)
  }
  const bytes = {
    history: recordBytes,
    files: fileBytes,
    source: sum([...sources].map((sha256) => store.blobs.open(sha256).size)),
    data: await treeSize([join(settings.home, 'packages', id)]),
    images: sum([...images].map((sha256) => store.images.open(sha256).size)),
  }
  return { id, name, jobs, versions: versions.length, bytes, total: sum(Object.values(bytes)) }
}
