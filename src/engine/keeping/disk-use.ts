import { statfs } from 'node:fs/promises'
import { join } from 'node:path'
import type { DiskKind } from '../../model/disk-kinds'
import type { BlobStore } from '../../store/blobs'
import { isPostgres } from '../../store/dialect'
import { namesIn } from '../../store/keeping/blob-holds'
import { packageIds } from '../../store/keeping/census'
import { jobUsage, versionIds } from '../../store/keeping/usage'
import { postgresFacts } from '../../store/postgres/catalog'
import type { Store } from '../../store/store'
import type { Version } from '../../store/versions'
import type { EngineContext } from '../context'
import { treeSize } from './tree-size'

const KINDS_AT_TOP: [RegExp, DiskKind][] = [
  [/^toolcrib\.db|^reserve$/, 'database'],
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
  const { database, blobs, images } = context.store
  const sizes = { files: await sizesOf(blobs), images: await sizesOf(images) }
  const elsewhere: Partial<Record<DiskKind, number>> = {
    ...(isPostgres(database) && { database: (await postgresFacts(database)).bytes }),
    ...(blobs.isShared && { files: sum([...sizes.files.values()]), images: sum([...sizes.images.values()]) }),
  }
  const seen = new Set<number>()
  const kinds: DiskUse['kinds'] = []
  for (const kind of [...KINDS_AT_TOP.map(([, each]) => each), 'caches' as const]) {
    const paths = (tops.get(kind) ?? []).map((name) => join(home, name))
    kinds.push({ kind, bytes: elsewhere[kind] ?? (await treeSize(paths, seen)) })
  }
  const packages: PackageUse[] = []
  for (const record of (await packageIds(database)).values())
    packages.push(await packageUse(context, record, sizes))
  const { bavail, bsize } = await statfs(home)
  const total = sum(kinds.map(({ bytes }) => bytes))
  return { home, total, free: bavail * bsize, kinds, packages: packages.sort((a, b) => b.total - a.total) }
}

async function sizesOf(blobs: BlobStore): Promise<Map<string, number>> {
  return new Map((await blobs.list()).map(({ sha256, size }) => [sha256, size]))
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
  { store, settings, code, access }: EngineContext,
  { id, name: bareName }: { id: string; name: string },
  sizes: Record<'files' | 'images', Map<string, number>>,
): Promise<PackageUse> {
  const record = await store.packages.byId(id)
  const name = record ? access.referenceOf(record.owner, bareName) : bareName
  const { jobs, recordBytes, fileBytes } = await jobUsage(store.database, id)
  const versions = await versionsOf(store, id)
  const [sources, images] = [new Set<string>(), new Set<string>()]
  for (const { checksum, definition } of versions) {
    const tree = await code.treeOf(checksum).catch(() => [])
    for (const { sha256 } of tree) sources.add(sha256)
    if ('archive' in definition.environment) images.add(definition.environment.archive)
  }
  const bytes = {
    history: recordBytes,
    files: fileBytes,
    source: sum([...sources].map((sha256) => sizes.files.get(sha256) ?? 0)),
    data: await treeSize([join(settings.home, 'packages', id)]),
    images: sum([...images].map((sha256) => sizes.images.get(sha256) ?? 0)),
  }
  return { id, name, jobs, versions: versions.length, bytes, total: sum(Object.values(bytes)) }
}
