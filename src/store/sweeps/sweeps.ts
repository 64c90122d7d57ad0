import { changeHistory } from '../library/history-lock'
import { pageOf, type Window } from '../page-of'
import { type Database, now } from '../schema'
import { SweepRowStore } from './rows'
import {
  fromHeadRow,
  fromSweepRow,
  HEAD_COLUMNS,
  type Sweep,
  type SweepHead,
  toSweepRow,
} from './sweep-record'
import type { SweepStatus } from './tables'

export interface SweepFilter extends Window {
  owner?: string
  packageId?: string
  workflowId?: string
  status?: SweepStatus
}

/** A sweep belongs to a process as a job does, and only that process adds to it or ends it. */
export class SweepStore {
  readonly rows: SweepRowStore

  constructor(private readonly database: Database) {
    this.rows = new SweepRowStore(database)
  }

  async insert(sweep: Sweep): Promise<void> {
    await this.database.insertInto('sweeps').values(toSweepRow(sweep)).execute()
  }

  /** Call it when all the pages of its table are stored. */
  async markRunning(id: string): Promise<void> {
    await this.database.updateTable('sweeps').set({ status: 'running' }).where('id', '=', id).execute()
  }

  /** With its table and results. Its jobs and runs stay. */
  async remove(id: string): Promise<void> {
    await changeHistory(this.database, (transaction) =>
      transaction.deleteFrom('sweeps').where('id', '=', id).execute(),
    )
  }

  async get(id: string): Promise<Sweep | undefined> {
    const row = await this.database.selectFrom('sweeps').selectAll().where('id', '=', id).executeTakeFirst()
    return row && fromSweepRow(row)
  }

  async head(id: string): Promise<SweepHead | undefined> {
    const row = await this.database
      .selectFrom('sweeps')
      .select(HEAD_COLUMNS)
      .where('id', '=', id)
      .executeTakeFirst()
    return row && fromHeadRow(row)
  }

  /** Newest first. */
  async list(filter: SweepFilter): Promise<{ sweeps: SweepHead[]; total: number }> {
    let query = this.database.selectFrom('sweeps').where('status', '!=', 'preparing')
    if (filter.owner !== undefined) query = query.where('owner', '=', filter.owner)
    if (filter.packageId) query = query.where('package_id', '=', filter.packageId)
    if (filter.workflowId) query = query.where('workflow_id', '=', filter.workflowId)
    if (filter.status) query = query.where('status', '=', filter.status)
    const { rows, total } = await pageOf(query.select(HEAD_COLUMNS).orderBy('id', 'desc'), filter)
    return { sweeps: rows.map(fromHeadRow), total }
  }

  async unfinished(): Promise<SweepHead[]> {
    const query = this.database.selectFrom('sweeps').select(HEAD_COLUMNS).where('completed_at', 'is', null)
    return (await query.execute()).map(fromHeadRow)
  }

  async end(id: string, worker: string, status: SweepStatus, error: string | null): Promise<void> {
    await this.underWay(id)
      .where('worker', '=', worker)
      .set({ status, completed_at: now(), error: error && JSON.stringify(error) })
      .execute()
  }

  /** Records the rows that a goal seek has added, or its answer. */
  async revise(sweep: Sweep): Promise<void> {
    const { total, setup, label } = toSweepRow(sweep)
    await this.underWay(sweep.id).where('worker', '=', sweep.worker).set({ total, setup, label }).execute()
  }

  async requestCancel(id: string): Promise<void> {
    await this.underWay(id).set({ cancel_requested: 1 }).execute()
  }

  /** Takes over a dead process's sweep. Of two that try, one gets it. */
  async adopt({ id, worker }: SweepHead, to: string): Promise<boolean> {
    const taken = this.underWay(id).where('worker', '=', worker).set({ worker: to })
    return (await taken.executeTakeFirstOrThrow()).numUpdatedRows > 0
  }

  /** Makes an ended sweep run again, with only its completed rows kept. False when another was quicker. */
  reopen(id: string, worker: string): Promise<boolean> {
    return this.database.transaction().execute(async (transaction) => {
      const { numUpdatedRows } = await transaction
        .updateTable('sweeps')
        .set({ status: 'running', worker, cancel_requested: 0, failed: 0, started_at: now() })
        .set({ completed_at: null, error: null })
        .where('id', '=', id)
        .where('status', 'in', ['failed', 'cancelled'])
        .executeTakeFirstOrThrow()
      if (numUpdatedRows === 0n) return false
      await transaction
        .deleteFrom('sweep_results')
        .where('sweep_id', '=', id)
        .where('error', 'is not', null)
        .execute()
      return true
    })
  }

  private underWay(id: string) {
    return this.database.updateTable('sweeps').where('id', '=', id).where('completed_at', 'is', null)
  }
}
