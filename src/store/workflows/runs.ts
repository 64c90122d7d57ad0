import { writeJson } from '../../model/json'
import { toJson } from '../job-record'
import { pageOf, type Window } from '../page-of'
import { type Database, now, type RunStatus } from '../schema'
import { addPins } from './pins'
import {
  fromHeadRow,
  fromRunRow,
  HEAD_COLUMNS,
  type Run,
  type RunEnding,
  type RunHead,
  toRunRow,
} from './run-record'

export interface RunFilter extends Window {
  owner?: string
  workflowId?: string
  versionId?: string
  status?: RunStatus
}

/** A run's row is written when it starts and when it ends. In between, its jobs' rows are its record. */
export class RunStore {
  constructor(private readonly database: Database) {}

  /** False, with nothing done, when its parent has a run for that node already. */
  async insert(run: Run, worker: string, pinnedIds: string[]): Promise<boolean> {
    async function insertInto(database: Database): Promise<boolean> {
      const { numInsertedOrUpdatedRows } = await database
        .insertInto('workflow_runs')
        .values(toRunRow(run, worker))
        .onConflict((conflict) => conflict.doNothing())
        .executeTakeFirstOrThrow()
      if (numInsertedOrUpdatedRows) await addPins(database, { run_id: run.id }, pinnedIds)
      return Boolean(numInsertedOrUpdatedRows)
    }
    return pinnedIds.length > 0 ? this.database.transaction().execute(insertInto) : insertInto(this.database)
  }

  async get(id: string): Promise<Run | undefined> {
    const row = await this.database
      .selectFrom('workflow_runs')
      .selectAll()
      .where('id', '=', id)
      .executeTakeFirst()
    return row && fromRunRow(row)
  }

  async head(id: string): Promise<(RunHead & { worker: string }) | undefined> {
    const query = this.database.selectFrom('workflow_runs').select([...HEAD_COLUMNS, 'worker'])
    const row = await query.where('id', '=', id).executeTakeFirst()
    return row && { ...fromHeadRow(row), worker: row.worker }
  }

  /** The runs of its workflow nodes. */
  async children(parentId: string): Promise<Run[]> {
    const query = this.database.selectFrom('workflow_runs').selectAll().where('parent_id', '=', parentId)
    return (await query.execute()).map(fromRunRow)
  }

  /** The ids of the runs that this one resumes, newest first. */
  async resumedBy({ resumedFrom }: RunHead): Promise<string[]> {
    const ids: string[] = []
    for (let id = resumedFrom; id; id = (await this.head(id))?.resumedFrom ?? null) ids.push(id)
    return ids
  }

  /** What the run of a file needs. */
  async pinsOf(id: string): Promise<string[]> {
    const query = this.database.selectFrom('workflow_pins').select('pinned_id').where('run_id', '=', id)
    return (await query.execute()).map(({ pinned_id }) => pinned_id)
  }

  /** Newest first. The run of a workflow node is found through its parent, and is not listed. */
  async list(filter: RunFilter): Promise<{ runs: RunHead[]; total: number }> {
    let query = this.database.selectFrom('workflow_runs').where('parent_id', 'is', null)
    if (filter.owner !== undefined) query = query.where('owner', '=', filter.owner)
    if (filter.workflowId) query = query.where('workflow_id', '=', filter.workflowId)
    if (filter.versionId) query = query.where('version_id', '=', filter.versionId)
    if (filter.status) query = query.where('status', '=', filter.status)
    const { rows, total } = await pageOf(query.select(HEAD_COLUMNS).orderBy('id', 'desc'), filter)
    return { runs: rows.map(fromHeadRow), total }
  }

  /** Null when it has ended already, or another process has taken it over. */
  async end(
    id: string,
    worker: string,
    ending: RunEnding,
  ): Promise<Pick<Run, 'completedAt' | 'isTracked'> | null> {
    const completedAt = now()
    const row = await this.database
      .updateTable('workflow_runs')
      .set({
        status: ending.status,
        completed_at: completedAt,
        failure: toJson(ending.failure),
        node_states: writeJson([...ending.nodeStates]),
      })
      .where('id', '=', id)
      .where('worker', '=', worker)
      .where('completed_at', 'is', null)
      .returning('is_tracked')
      .executeTakeFirst()
    return row ? { completedAt, isTracked: row.is_tracked === 1 } : null
  }

  async setTracked(id: string, tracked: boolean): Promise<void> {
    const run = this.database.updateTable('workflow_runs').where('id', '=', id)
    await run.set({ is_tracked: tracked ? 1 : 0 }).execute()
  }

  async requestCancel(id: string): Promise<void> {
    const run = this.database.updateTable('workflow_runs').where('id', '=', id)
    await run.where('completed_at', 'is', null).set({ cancel_requested: 1 }).execute()
  }

  async withCancelRequested(worker: string): Promise<string[]> {
    const query = this.database.selectFrom('workflow_runs').select('id').where('completed_at', 'is', null)
    const rows = await query.where('worker', '=', worker).where('cancel_requested', '=', 1).execute()
    return rows.map(({ id }) => id)
  }

  async workersWithUnfinished(): Promise<string[]> {
    const query = this.database.selectFrom('workflow_runs').select('worker').distinct()
    return (await query.where('completed_at', 'is', null).execute()).map(({ worker }) => worker)
  }

  /** Oldest first. */
  async unfinishedOf(worker: string): Promise<string[]> {
    const query = this.database.selectFrom('workflow_runs').select('id').where('completed_at', 'is', null)
    return (await query.where('worker', '=', worker).execute()).map(({ id }) => id).sort()
  }

  /** Takes over one of a dead process's runs, or its oldest. Of two that try, one gets each. Gives the ids in order. */
  async adopt(from: string, to: string, which: { id: string } | { oldest: number }): Promise<string[]> {
    const left = this.database
      .selectFrom('workflow_runs')
      .select('id')
      .where('worker', '=', from)
      .where('completed_at', 'is', null)
    const query = this.database
      .updateTable('workflow_runs')
      .set({ worker: to })
      .where('worker', '=', from)
      .where('id', 'in', 'id' in which ? [which.id] : left.orderBy('id').limit(which.oldest))
    const rows = await query.where('completed_at', 'is', null).returning('id').execute()
    return rows.map(({ id }) => id).sort()
  }
}
