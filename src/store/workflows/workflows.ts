import type { Selectable } from 'kysely'
import type { Owned } from '../../model/access'
import type { Caller } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import { isVisibleTo } from '../access'
import { detachParts } from '../keeping/detach-parts'
import { pageOf, type Window } from '../page-of'
import { type Database, newId, now, type Tables } from '../schema'
import { heldByRun, refuseIfPinned } from './pins'

/** Its `visibility` is what was chosen. What it uses may make it less visible than that. */
export interface Workflow extends Owned {
  slug: string
  name: string
  description: string
  isArchived: boolean
  /** 0 until a version is saved. */
  latestVersion: number
  latestVersionId: string | null
  createdAt: string
  updatedAt: string
}

export type NewWorkflow = Pick<Workflow, 'owner' | 'slug' | 'name' | 'description'> & {
  creator?: string | null
}
export type WorkflowChange = Partial<Pick<Workflow, 'name' | 'description' | 'isArchived' | 'visibility'>>

export interface WorkflowFilter extends Window {
  /** Who must see them. */
  caller: Caller
  slug?: string
  includeArchived: boolean
}

function fromRow(row: Selectable<Tables['workflows']>): Workflow {
  return {
    id: row.id,
    owner: row.owner,
    creator: row.creator,
    visibility: row.visibility,
    slug: row.slug,
    name: JSON.parse(row.name),
    description: JSON.parse(row.description),
    isArchived: row.is_archived === 1,
    latestVersion: row.latest_version,
    latestVersionId: row.latest_version_id,
    createdAt: row.created_at,
    updatedAt: row.updated_at,
  }
}

export class WorkflowStore {
  constructor(private readonly database: Database) {}

  /** Undefined when its owner has a workflow with this slug already. */
  async add({ owner, creator, slug, name, description }: NewWorkflow): Promise<Workflow | undefined> {
    const at = now()
    const row = await this.database
      .insertInto('workflows')
      .values({
        id: newId(),
        owner,
        creator,
        visibility: 'private',
        slug,
        name: JSON.stringify(name),
        description: JSON.stringify(description),
        is_archived: 0,
        latest_version: 0,
        created_at: at,
        updated_at: at,
      })
      .onConflict((conflict) => conflict.doNothing())
      .returningAll()
      .executeTakeFirst()
    return row && fromRow(row)
  }

  async byId(id: string): Promise<Workflow | undefined> {
    const row = await this.database
      .selectFrom('workflows')
      .selectAll()
      .where('id', '=', id)
      .executeTakeFirst()
    return row && fromRow(row)
  }

  async bySlug(owner: string, slug: string): Promise<Workflow | undefined> {
    const query = this.database.selectFrom('workflows').selectAll().where('slug', '=', slug)
    const row = await query.where('owner', '=', owner).executeTakeFirst()
    return row && fromRow(row)
  }

  /** By slug. */
  async list(filter: WorkflowFilter): Promise<{ workflows: Workflow[]; total: number }> {
    let query = this.database.selectFrom('workflows').where(isVisibleTo(filter.caller))
    if (filter.slug !== undefined) query = query.where('slug', '=', filter.slug)
    if (!filter.includeArchived) query = query.where('is_archived', '=', 0)
    const { rows, total } = await pageOf(query.selectAll().orderBy('slug').orderBy('id'), filter)
    return { workflows: rows.map(fromRow), total }
  }

  async update(id: string, change: WorkflowChange): Promise<void> {
    await this.database
      .updateTable('workflows')
      .set({
        name: JSON.stringify(change.name),
        description: JSON.stringify(change.description),
        is_archived: change.isArchived === undefined ? undefined : change.isArchived ? 1 : 0,
        visibility: change.visibility,
        updated_at: now(),
      })
      .where('id', '=', id)
      .execute()
  }

  /** Takes its versions, runs, sweeps and schedules with it. Their jobs stay in their packages' history. */
  remove({ id, slug }: Workflow): Promise<{ runs: number }> {
    return this.database.transaction().execute(async (transaction) => {
      await refuseIfPinned(transaction, id, slug)
      const runs = transaction.selectFrom('workflow_runs').where('workflow_id', '=', id)
      const held = await runs
        .select(['id', 'completed_at'])
        .where((e) => e('is_tracked', '=', 1).or('completed_at', 'is', null))
        .executeTakeFirst()
      if (held) throw heldByRun(slug, held)
      // A sweep has no run under way between two of its rows.
      const sweeps = transaction.selectFrom('sweeps').select('id').where('workflow_id', '=', id)
      const sweep = await sweeps.where('completed_at', 'is', null).executeTakeFirst()
      if (sweep) {
        const message = `${slug} is used by the sweep ${sweep.id}, which has not ended. Wait for it, or cancel it.`
        throw new Refusal('conflict', message)
      }
      const ids = (await runs.select('id').execute()).map((run) => run.id)
      await detachParts(transaction, ids)
      await transaction.deleteFrom('workflows').where('id', '=', id).execute()
      return { runs: ids.length }
    })
  }
}
