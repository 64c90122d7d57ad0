import { pageOf } from '../page-of'
import type { Database } from '../schema'
import type { Schedule } from './schedules'
import type { ScheduleTables } from './tables'

/** One line of a schedule's history. */
export type Firing = ScheduleTables['schedule_firings']

export type FiringChange = Partial<
  Pick<Firing, 'status' | 'duration_ms' | 'version' | 'job_id' | 'run_id' | 'exit_code' | 'error' | 'output'>
>

const OVERLAP = 'The run before it had not ended.'

function fromRow(row: Firing): Firing {
  return { ...row, error: row.error && JSON.parse(row.error), output: row.output && JSON.parse(row.output) }
}

function toRow<T extends FiringChange>(firing: T): T {
  const { error, output } = firing
  return { ...firing, error: error && JSON.stringify(error), output: output && JSON.stringify(output) }
}

export class FiringStore {
  constructor(private readonly database: Database) {}

  /**
   * Moves a due schedule on to `nextAt` and records its firings, all or nothing, and only if nobody else has.
   * Gives the one that may now start. One that would overlap another is recorded as skipped.
   */
  claim(due: Schedule, nextAt: string | null, firings: Firing[], kept: number): Promise<Firing | null> {
    return this.database.transaction().execute(async (transaction) => {
      const moved = await transaction
        .updateTable('schedules')
        .set({ next_at: nextAt })
        .where('id', '=', due.id)
        .where('next_at', '=', due.next_at)
        .where('is_paused', '=', 0)
        .returning('id')
        .executeTakeFirst()
      if (!moved) return null
      const within = new FiringStore(transaction)
      let started: Firing | null = null
      for (const firing of firings) {
        const isAdded = await within.add(firing, kept)
        if (firing.status !== 'running') continue
        if (isAdded) started = firing
        else await within.add({ ...firing, status: 'skipped', error: OVERLAP }, kept)
      }
      return started
    })
  }

  /** False when its time has been fired already, or it would overlap another. The newest `kept` stay. */
  async add(firing: Firing, kept: number): Promise<boolean> {
    const added = await this.database
      .insertInto('schedule_firings')
      .values(toRow(firing))
      .onConflict((conflict) => conflict.doNothing())
      .returning('id')
      .executeTakeFirst()
    if (!added) return false
    const newest = this.database
      .selectFrom('schedule_firings')
      .select('id')
      .where('schedule_id', '=', firing.schedule_id)
      .orderBy('id', 'desc')
      .limit(kept)
    await this.database
      .deleteFrom('schedule_firings')
      .where('schedule_id', '=', firing.schedule_id)
      .where('status', '<>', 'running')
      .where('id', 'not in', newest)
      .execute()
    return true
  }

  /** One that has ended never changes. */
  async update(id: string, change: FiringChange): Promise<void> {
    const query = this.database.updateTable('schedule_firings').set(toRow(change))
    await query.where('id', '=', id).where('status', '=', 'running').execute()
  }

  async get(id: string): Promise<Firing | undefined> {
    const row = await this.database
      .selectFrom('schedule_firings')
      .selectAll()
      .where('id', '=', id)
      .executeTakeFirst()
    return row && fromRow(row)
  }

  async running(): Promise<Firing[]> {
    const query = this.database.selectFrom('schedule_firings').selectAll().where('status', '=', 'running')
    return (await query.execute()).map(fromRow)
  }

  /** The newest that started. */
  async lastRun(scheduleId: string): Promise<Firing | undefined> {
    const query = this.database
      .selectFrom('schedule_firings')
      .selectAll()
      .where('schedule_id', '=', scheduleId)
    const started = query.where('status', 'not in', ['skipped', 'missed'])
    const row = await started.orderBy('id', 'desc').limit(1).executeTakeFirst()
    return row && fromRow(row)
  }

  /** Newest first. */
  async history(
    scheduleId: string,
    limit: number,
    offset: number,
  ): Promise<{ firings: Firing[]; total: number }> {
    const query = this.database.selectFrom('schedule_firings').where('schedule_id', '=', scheduleId)
    const { rows, total } = await pageOf(query.selectAll().orderBy('id', 'desc'), { limit, offset })
    return { firings: rows.map(fromRow), total }
  }
}
