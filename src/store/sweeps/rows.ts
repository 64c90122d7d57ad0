import { sql } from 'kysely'
import { parseJson, writeJson } from '../../model/json'
import type { Cell, TableRow } from '../../model/sweeps/cell'
import type { Column } from '../../model/sweeps/columns'
import type { Values } from '../../model/values/value'
import { insertMany } from '../insert-many'
import { fromJobRow, fromJson, type Job, toJobRow, toJson } from '../job-record'
import type { Database } from '../schema'
import type { SweepHead } from './sweep-record'

export const PAGE_ROWS = 128
/** Larger outputs are read one at a time, so that a page of results always fits in memory. */
const LARGE_JSON = 16_384

/** How a row ended. It has outputs or an error. */
export interface RowResult {
  item: number
  /** Its job or workflow run. */
  childId: string | null
  outputs: Values | null
  error: string | null
}

export interface ResultBatch {
  results: RowResult[]
  /** Ended jobs that have no record yet. */
  jobs: Job[]
  /** All the output columns, when these results have added some. */
  outputs: Column[] | null
}

/** The rows of sweeps: what went in, and what came out. */
export class SweepRowStore {
  constructor(private readonly database: Database) {}

  async addPage(sweepId: string, page: number, rows: TableRow[]): Promise<void> {
    const table_rows = JSON.stringify(rows.map(({ line, cells }) => [line, ...cells]))
    await this.database.insertInto('sweep_pages').values({ sweep_id: sweepId, page, table_rows }).execute()
  }

  async page(sweepId: string, page: number): Promise<TableRow[]> {
    const query = this.database.selectFrom('sweep_pages').select('table_rows').where('sweep_id', '=', sweepId)
    const { table_rows } = await query.where('page', '=', page).executeTakeFirstOrThrow()
    return (JSON.parse(table_rows) as [number, ...Cell[]][]).map(([line, ...cells]) => ({ line, cells }))
  }

  /** One transaction, so that a row's job, its result and the counts never disagree. */
  record({ id, worker }: SweepHead, { results, jobs, outputs }: ResultBatch): Promise<void> {
    const failed = results.filter(({ error }) => error !== null).length
    return this.database.transaction().execute(async (transaction) => {
      const { numUpdatedRows } = await transaction
        .updateTable('sweeps')
        .set((e) => ({
          completed: e('completed', '+', results.length - failed),
          failed: e('failed', '+', failed),
        }))
        .$if(outputs !== null, (query) => query.set({ outputs: writeJson(outputs) }))
        .where('id', '=', id)
        .where('worker', '=', worker)
        .executeTakeFirstOrThrow()
      if (numUpdatedRows === 0n) throw new Error('it has been removed, or another process has taken it over')
      await insertMany(
        transaction,
        'jobs',
        jobs.map((job) => toJobRow(job, worker)),
      )
      const rows = results.map(({ item, childId, outputs, error }) => ({
        sweep_id: id,
        item,
        child_id: childId,
        error: error === null ? null : JSON.stringify(error),
        outputs: toJson(outputs),
      }))
      await insertMany(transaction, 'sweep_results', rows)
    })
  }

  /** Whether each row from `first` to before `end` has failed. A row that has not ended is left out. */
  async failuresOf(sweepId: string, first: number, end: number): Promise<Map<number, boolean>> {
    const rows = await this.between(sweepId, first, end)
      .select(['item', sql<number>`case when error is null then 0 else 1 end`.as('failed')])
      .execute()
    return new Map(rows.map(({ item, failed }) => [item, failed === 1]))
  }

  /** Gives the way to read the result of each row from `first` to before `end`. */
  async results(
    sweepId: string,
    first: number,
    end: number,
  ): Promise<(item: number) => Promise<RowResult | null>> {
    const small = sql<string | null>`case when octet_length(outputs) <= ${LARGE_JSON} then outputs end`
    const rows = await this.between(sweepId, first, end)
      .select(['item', 'child_id', 'error', small.as('outputs')])
      .execute()
    const byItem = new Map(rows.map((row) => [row.item, row]))
    return async (item) => {
      const row = byItem.get(item)
      if (!row) return null
      const isLarge = row.error === null && row.outputs === null
      const { outputs } = isLarge
        ? await this.between(sweepId, item, item + 1)
            .select('outputs')
            .executeTakeFirstOrThrow()
        : row
      return {
        item,
        childId: row.child_id,
        outputs: fromJson(outputs),
        error: row.error && parseJson<string>(row.error),
      }
    }
  }

  /** The first row from `first` on that has ended. */
  async nextEnded(sweepId: string, first: number, end: number): Promise<number | undefined> {
    const query = this.between(sweepId, first, end).select('item').orderBy('item').limit(1)
    return (await query.executeTakeFirst())?.item
  }

  /** The last row that has a job, or -1. */
  async lastWithJob(sweepId: string, step: string): Promise<number> {
    const last = await this.jobsOf(sweepId, step)
      .select('item')
      .orderBy('item', 'desc')
      .limit(1)
      .executeTakeFirst()
    return last?.item ?? -1
  }

  async lastJobOf(sweepId: string, step: string, item: number): Promise<Job | undefined> {
    const tries = this.jobsOf(sweepId, step).selectAll().where('item', '=', item)
    const row = await tries.orderBy('retry', 'desc').limit(1).executeTakeFirst()
    return row && fromJobRow(row)
  }

  async runAt(sweepId: string, step: string): Promise<string | undefined> {
    return (await this.runsOf(sweepId).where('step', '=', JSON.stringify(step)).executeTakeFirst())?.id
  }

  async unfinishedRuns(sweepId: string): Promise<string[]> {
    return (await this.runsOf(sweepId).where('completed_at', 'is', null).execute()).map(({ id }) => id)
  }

  private runsOf(sweepId: string) {
    return this.database.selectFrom('workflow_runs').select('id').where('parent_id', '=', sweepId)
  }

  private jobsOf(sweepId: string, step: string) {
    return this.database
      .selectFrom('jobs')
      .where('parent_id', '=', sweepId)
      .where('step', '=', JSON.stringify(step))
  }

  private between(sweepId: string, first: number, end: number) {
    const results = this.database.selectFrom('sweep_results').where('sweep_id', '=', sweepId)
    return results.where('item', '>=', first).where('item', '<', end)
  }
}
