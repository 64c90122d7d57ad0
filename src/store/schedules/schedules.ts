import { parseJson, writeJson } from '../../model/json'
import type { Values } from '../../model/values/value'
import type { Database } from '../schema'
import type { UploadedFile } from '../uploads'
import type { ScheduleTables } from './tables'

type Row = ScheduleTables['schedules']

export interface Schedule extends Omit<Row, 'input_files' | 'given_inputs' | 'input_units'> {
  input_files: Record<string, UploadedFile>
  given_inputs: Values
  input_units: Record<string, string>
}

type Change = Partial<Pick<Schedule, 'cron' | 'time_zone' | 'is_paused' | 'next_at' | 'fault'>>

function fromRow(row: Row): Schedule {
  return {
    ...row,
    fault: row.fault && JSON.parse(row.fault),
    input_files: JSON.parse(row.input_files),
    given_inputs: parseJson<Values>(row.given_inputs),
    input_units: JSON.parse(row.input_units),
  }
}

export class ScheduleStore {
  constructor(private readonly database: Database) {}

  /** False when its name is taken. */
  async add(schedule: Schedule): Promise<boolean> {
    const added = await this.database
      .insertInto('schedules')
      .values({
        ...schedule,
        fault: schedule.fault && JSON.stringify(schedule.fault),
        input_files: JSON.stringify(schedule.input_files),
        given_inputs: writeJson(schedule.given_inputs),
        input_units: JSON.stringify(schedule.input_units),
      })
      .onConflict((conflict) => conflict.doNothing())
      .returning('id')
      .executeTakeFirst()
    return added !== undefined
  }

  async get(id: string): Promise<Schedule | undefined> {
    const row = await this.database
      .selectFrom('schedules')
      .selectAll()
      .where('id', '=', id)
      .executeTakeFirst()
    return row && fromRow(row)
  }

  /** Those of functions and workflows, by name. Everyone's when `owner` is undefined. */
  async ofOwner(owner: string | undefined): Promise<Schedule[]> {
    const all = this.database.selectFrom('schedules').selectAll().where('kind', '<>', 'app')
    const query = owner === undefined ? all : all.where('owner', '=', owner)
    return (await query.orderBy('name').orderBy('owner').execute()).map(fromRow)
  }

  /** The cron jobs of one app or of all, by name. */
  async ofApps(packageId?: string): Promise<Schedule[]> {
    const all = this.database.selectFrom('schedules').selectAll().where('kind', '=', 'app').orderBy('name')
    return (await (packageId ? all.where('package_id', '=', packageId) : all).execute()).map(fromRow)
  }

  async due(now: string): Promise<Schedule[]> {
    const query = this.database.selectFrom('schedules').selectAll().where('next_at', '<=', now)
    return (
      await query.where('is_paused', '=', 0).where('fault', 'is', null).orderBy('next_at').execute()
    ).map(fromRow)
  }

  async update(id: string, change: Change): Promise<void> {
    const columns = { ...change, fault: change.fault && JSON.stringify(change.fault) }
    await this.database.updateTable('schedules').set(columns).where('id', '=', id).execute()
  }

  async remove(id: string): Promise<void> {
    await this.database.deleteFrom('schedules').where('id', '=', id).execute()
  }
}
