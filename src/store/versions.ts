import type { Selectable } from 'kysely'
import type { FunctionDefinition, PackageDefinition } from '../model/definition'
import { parseJson, writeJson } from '../model/json'
import { Refusal } from '../model/refusal'
import type { Report } from '../model/report'
import { lockRows } from './dialect'
import { PackageStore } from './packages'
import type { Peers } from './peers'
import { type Database, newId, now, type Tables } from './schema'

const CACHED_VERSIONS = 1000
const FORGOTTEN = 'forgotten-versions'

/** The part of a version that never changes. */
export interface Version {
  id: string
  packageId: string
  version: string
  /** Null for a draft. */
  build: number | null
  checksum: string
  format: string
  origin: string
  createdAt: string
  definition: PackageDefinition
  functionIds: Map<string, string>
}

export interface VersionState {
  isYanked: boolean
  isQualified: boolean
  report: Report
}

export type Release = Pick<Selectable<Tables['versions']>, 'id' | 'version' | 'checksum' | 'is_yanked'>

export interface NewVersion extends Omit<VersionState, 'isYanked'> {
  owner: string
  checksum: string
  format: string
  origin: string
  definition: PackageDefinition
  isDraft: boolean
  /** Sees the releases so far, newest first, while none can be added. It may throw to refuse. */
  label(releases: Release[]): string
}

export class VersionStore {
  private readonly cache = new Map<string, Version>()
  private drops = 0

  /** `peers` are the other processes whose caches must follow this one's. */
  constructor(
    private readonly database: Database,
    private readonly peers?: Pick<Peers, 'tell' | 'hear'>,
  ) {
    peers?.hear(FORGOTTEN, (id) => this.drop(id))
  }

  async get(id: string): Promise<Version | undefined> {
    const cached = this.cache.get(id)
    if (cached) return cached
    const { drops } = this
    const row = await this.database.selectFrom('versions').selectAll().where('id', '=', id).executeTakeFirst()
    if (!row) return undefined
    const functions = await this.database
      .selectFrom('functions')
      .selectAll()
      .where('version_id', '=', id)
      .execute()
    // It may have been renamed or removed since its row was read, and would then stay as it was for good.
    if (drops !== this.drops) return this.get(id)
    if (this.cache.size >= CACHED_VERSIONS) this.cache.clear()
    return this.cache.getOrInsert(id, {
      id,
      packageId: row.package_id,
      version: row.version,
      build: row.build,
      checksum: row.checksum,
      format: row.format,
      origin: row.origin,
      createdAt: row.created_at,
      definition: parseJson(row.definition),
      functionIds: new Map(functions.map(({ name, id }) => [name, id])),
    })
  }

  async getFunction(
    id: string,
    name: string | null,
  ): Promise<{ version: Version; fn: FunctionDefinition } | undefined> {
    const version = await this.get(id)
    const fn = version?.definition.functions.find((candidate) => candidate.name === name)
    return version && fn && { version, fn }
  }

  async stateOf(id: string): Promise<VersionState> {
    const row = await this.database
      .selectFrom('versions')
      .select(['is_yanked', 'is_qualified', 'report'])
      .where('id', '=', id)
      .executeTakeFirstOrThrow(() => new Refusal('not_found', `The version ${id} has just been removed.`))
    return {
      isYanked: row.is_yanked === 1,
      isQualified: row.is_qualified === 1,
      report: parseJson(row.report),
    }
  }

  /** Newest first, yanked ones included. */
  releases(packageId: string): Promise<Release[]> {
    return this.database
      .selectFrom('versions')
      .select(['id', 'version', 'checksum', 'is_yanked'])
      .where('package_id', '=', packageId)
      .where('build', 'is not', null)
      .orderBy('build', 'desc')
      .execute()
  }

  async idOfLabel(packageId: string, label: string): Promise<string | undefined> {
    const query = this.database.selectFrom('versions').select('id').where('package_id', '=', packageId)
    return (await query.where('version', '=', label).executeTakeFirst())?.id
  }

  /** The versions with this content, newest first. */
  withChecksum(checksum: string): Promise<{ id: string; build: number | null; owner: string }[]> {
    return this.database
      .selectFrom('versions')
      .innerJoin('packages', 'packages.id', 'package_id')
      .select(['versions.id', 'build', 'owner'])
      .where('checksum', '=', checksum)
      .orderBy('versions.id', 'desc')
      .execute()
  }

  functionById(id: string): Promise<Selectable<Tables['functions']> | undefined> {
    return this.database.selectFrom('functions').selectAll().where('id', '=', id).executeTakeFirst()
  }

  /** Adds the version, and its package if that is new, all or nothing. A label that exists gives that version. */
  add(version: NewVersion): Promise<{ id: string; isNew: boolean }> {
    const { definition, isDraft } = version
    return this.database.transaction().execute(async (transaction) => {
      const packages = new PackageStore(transaction)
      const versions = new VersionStore(transaction)
      // This locks the package's row, so two deploys get two build numbers.
      const { id: packageId } = await packages.ensure(version.owner, definition.name)
      const releases = await versions.releases(packageId)
      const label = version.label(releases)
      const existing = await versions.idOfLabel(packageId, label)
      if (existing) return { id: existing, isNew: false }
      const id = newId()
      await transaction
        .insertInto('versions')
        .values({
          id,
          package_id: packageId,
          version: label,
          build: isDraft ? null : releases.length + 1,
          checksum: version.checksum,
          format: version.format,
          origin: version.origin,
          is_yanked: 0,
          is_qualified: version.isQualified ? 1 : 0,
          created_at: now(),
          report: writeJson(version.report),
          definition: writeJson(definition),
        })
        .execute()
      for (const { name } of definition.functions) {
        await transaction.insertInto('functions').values({ id: newId(), version_id: id, name }).execute()
      }
      if (!isDraft) {
        // After the first release, visibility is the package's own setting.
        const visibility = releases.length === 0 ? definition.visibility : undefined
        await packages.update(packageId, { is_archived: 0, visibility })
        await versions.pointAtLatest(packageId)
      }
      return { id, isNew: true }
    })
  }

  setYanked({ id, packageId }: Pick<Version, 'id' | 'packageId'>, yanked: boolean): Promise<void> {
    return this.database.transaction().execute(async (transaction) => {
      await lockRows(transaction, 'packages', [packageId])
      await transaction
        .updateTable('versions')
        .set({ is_yanked: yanked ? 1 : 0 })
        .where('id', '=', id)
        .execute()
      await new VersionStore(transaction).pointAtLatest(packageId)
    })
  }

  async saveReport(
    id: string,
    { report, isQualified }: { report: Report; isQualified: boolean },
  ): Promise<void> {
    await this.database
      .updateTable('versions')
      .set({ report: writeJson(report), is_qualified: isQualified ? 1 : 0 })
      .where('id', '=', id)
      .execute()
  }

  /** After a package is removed or renamed, or a draft is pruned: `id` is that of either. */
  forget(id: string): void {
    this.drop(id)
    this.peers?.tell(FORGOTTEN, id)
  }

  private drop(id: string | null): void {
    this.drops++
    for (const version of this.cache.values())
      if (id === null || version.id === id || version.packageId === id) this.cache.delete(version.id)
  }

  private async pointAtLatest(packageId: string): Promise<void> {
    const latest = (await this.releases(packageId)).find((release) => !release.is_yanked)
    await this.database
      .updateTable('packages')
      .set({ latest_version_id: latest?.id ?? null, updated_at: now() })
      .where('id', '=', packageId)
      .execute()
  }
}
