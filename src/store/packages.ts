import { type Selectable, sql } from 'kysely'
import { type Caller, LOCAL_CALLER } from '../model/caller'
import type { Visibility } from '../model/definition'
import { isVisibleTo } from './access'
import { isPostgres } from './dialect'
import { pageOf, type Window } from './page-of'
import { prepared } from './prepared'
import { noteRemoval } from './removals'
import { type Database, newId, now, type Tables } from './schema'
import { refuseIfPinned } from './workflows/pins'

export type PackageRecord = Selectable<Tables['packages']>

export interface PackageFilter extends Window {
  /** Who must see them. */
  caller: Caller
  name?: string
  includeArchived: boolean
  includeYanked: boolean
  /** Packages to list although they have no release. */
  alsoIds: string[]
  search?: string
}

export class PackageStore {
  private readonly selectByName
  private readonly selectById

  constructor(private readonly database: Database) {
    const all = database.selectFrom('packages').selectAll()
    this.selectByName = prepared(database, (p: { owner: string; name: string }) =>
      all.where('name', '=', p.name).where('owner', '=', p.owner),
    )
    this.selectById = prepared(database, (p: { id: string }) => all.where('id', '=', p.id))
  }

  async byName(owner: string, name: string): Promise<PackageRecord | undefined> {
    return (await this.selectByName({ owner, name })).rows[0]
  }

  async byId(id: string): Promise<PackageRecord | undefined> {
    return (await this.selectById({ id })).rows[0]
  }

  /** An app's name is its host name, so it has one owner. A live folder of that name counts too. */
  async appNamed(name: string): Promise<PackageRecord | undefined> {
    const apps = this.database.selectFrom('apps').select('package_id')
    const query = this.database.selectFrom('packages').selectAll().where('name', '=', name)
    return query
      .where((e) =>
        e.or([e('id', 'in', apps), e('owner', '=', LOCAL_CALLER.user).and('latest_version_id', 'is', null)]),
      )
      .orderBy(sql`latest_version_id is null`)
      .executeTakeFirst()
  }

  async ensure(owner: string, name: string, creator: string | null = null): Promise<PackageRecord> {
    const at = now()
    return this.database
      .insertInto('packages')
      .values({
        id: newId(),
        owner,
        name,
        creator,
        visibility: 'private',
        is_archived: 0,
        created_at: at,
        updated_at: at,
      })
      .onConflict((conflict) => conflict.columns(['name', 'owner']).doUpdateSet({ name }))
      .returningAll()
      .executeTakeFirstOrThrow()
  }

  async list(filter: PackageFilter): Promise<{ packages: PackageRecord[]; total: number }> {
    let query = this.database.selectFrom('packages').where((where) => {
      const releases = where
        .selectFrom('versions')
        .select('id')
        .whereRef('package_id', '=', 'packages.id')
        .where('build', 'is not', null)
      const released = filter.includeYanked
        ? where.exists(releases)
        : where('latest_version_id', 'is not', null)
      return filter.alsoIds.length > 0 ? where.or([released, where('id', 'in', filter.alsoIds)]) : released
    })
    query = query.where(isVisibleTo(filter.caller))
    if (filter.name !== undefined) query = query.where('name', '=', filter.name)
    if (!filter.includeArchived) query = query.where('is_archived', '=', 0)
    if (filter.search) {
      // SQLite ends a pattern at a NUL, which no name has.
      const pattern = `%${filter.search.replaceAll('\0', '\ufffd').replace(/[\\%_]/g, '\\$&')}%`
      query = query.where(sql<boolean>`lower(name) like lower(${pattern}) escape '\\'`)
    }
    const { rows, total } = await pageOf(query.selectAll().orderBy(sql`lower(name)`).orderBy('id'), filter)
    return { packages: rows, total }
  }

  async update(
    id: string,
    change: { is_archived?: 0 | 1; visibility?: Visibility; name?: string },
  ): Promise<void> {
    await this.database
      .updateTable('packages')
      .set({ ...change, updated_at: now() })
      .where('id', '=', id)
      .execute()
  }

  /**
   * Takes its versions and jobs with it. Null, with nothing removed, while one of its jobs is unfinished.
   * Refuses one that a workflow needs.
   */
  remove(id: string): Promise<{ checksums: string[]; releases: number; jobs: number } | null> {
    return this.database.transaction().execute(async (transaction) => {
      const packages = new PackageStore(transaction)
      const record = await packages.byId(id)
      if (record) await refuseIfPinned(transaction, id, record.name)
      const { jobs, ended } = await transaction
        .selectFrom('jobs')
        .select(({ fn }) => [fn.countAll().as('jobs'), fn.count('completed_at').as('ended')])
        .where('package_id', '=', id)
        .executeTakeFirstOrThrow()
      // The rows that a sweep is running may have no record yet.
      const sweeps = transaction.selectFrom('sweeps').select('id').where('package_id', '=', id)
      const sweep = await sweeps.where('completed_at', 'is', null).executeTakeFirst()
      if (sweep || Number(jobs) !== Number(ended)) return null
      const versions = await transaction
        .selectFrom('versions')
        .select(['checksum', 'build'])
        .where('package_id', '=', id)
        .execute()
      if (record && isPostgres(transaction)) {
        // An app's folders and variables go by name, which another owner's app may have.
        const holder = (await packages.appNamed(record.name)) ?? record
        await noteRemoval(transaction, { id, app: holder.id === id ? record.name : null })
      }
      await transaction.deleteFrom('packages').where('id', '=', id).execute()
      return {
        checksums: versions.map(({ checksum }) => checksum),
        releases: versions.filter(({ build }) => build !== null).length,
        jobs: Number(jobs),
      }
    })
  }
}
