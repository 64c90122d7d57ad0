import type { JobError, JobStatus } from '../model/job'
import { fromJson, type Job, type JobPlace, PLACE_COLUMNS, placeOf, type RunFacts } from './job-record'
import { pageOf, type Window } from './page-of'
import type { Database } from './schema'

/** What a parent needs of its job. It leaves out the inputs, which the parent made. */
export type ChildJob = Pick<
  Job,
  'id' | 'place' | 'status' | 'outputs' | 'keptFiles' | 'error' | 'completedAt'
>

export interface ItemJob {
  item: number
  id: string
  status: JobStatus
  error: JobError | null
}

/** Finds the jobs of a parent. */
export class ChildJobStore {
  constructor(private readonly database: Database) {}

  async idAt({ parentId, step, item, retry }: JobPlace): Promise<string> {
    const { id } = await this.database
      .selectFrom('jobs')
      .select('id')
      .where('parent_id', '=', parentId)
      .where('step', '=', JSON.stringify(step))
      .where('item', '=', item)
      .where('retry', '=', retry)
      .executeTakeFirstOrThrow()
    return id
  }

  /** A retry comes after the try before it. */
  async all(parentId: string): Promise<ChildJob[]> {
    const rows = await this.database
      .selectFrom('jobs')
      .select(['id', 'status', 'outputs', 'kept_files', 'error', 'completed_at', ...PLACE_COLUMNS])
      .where('parent_id', '=', parentId)
      .orderBy('step')
      .orderBy('item')
      .orderBy('retry')
      .execute()
    return rows.map((row) => ({
      id: row.id,
      place: placeOf(row),
      status: row.status,
      outputs: fromJson(row.outputs),
      keptFiles: fromJson(row.kept_files),
      error: fromJson(row.error),
      completedAt: row.completed_at,
    }))
  }

  async unfinished(parentId: string): Promise<string[]> {
    const query = this.database.selectFrom('jobs').select('id').where('parent_id', '=', parentId)
    return (await query.where('completed_at', 'is', null).execute()).map(({ id }) => id)
  }

  /** How the jobs of these parents ran. A job that never started has no facts. */
  async runFacts(parentIds: string[]): Promise<RunFacts[]> {
    const rows = await this.database
      .selectFrom('jobs')
      .select('run')
      .where('parent_id', 'in', parentIds)
      .execute()
    return rows.flatMap(({ run }) => fromJson<RunFacts>(run) ?? [])
  }

  /** Every try of every item of a step, with those that completed for the `earlier` parents. */
  async ofStep(
    parentId: string,
    earlier: string[],
    step: string,
    window: Window,
  ): Promise<{ jobs: ItemJob[]; total: number }> {
    const query = this.database
      .selectFrom('jobs')
      .where('parent_id', 'in', [parentId, ...earlier])
      .where('step', '=', JSON.stringify(step))
      .where((e) => e('parent_id', '=', parentId).or('status', '=', 'completed'))
    const ordered = query.select(['id', 'item', 'status', 'error']).orderBy('item').orderBy('retry')
    const { rows, total } = await pageOf(ordered, window)
    const jobs = rows.map((row): ItemJob => ({ ...row, item: row.item ?? 0, error: fromJson(row.error) }))
    return { jobs, total }
  }
}
