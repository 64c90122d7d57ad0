import { hostname } from 'node:os'
import { type RawBuilder, sql } from 'kysely'
import type { Member, Role } from '../peers'
import { type Database, now } from '../schema'

export const BEATS_PER_LEASE = 10

const EPOCH = sql`extract(epoch from now())::double precision`

/** For a row of `processes`. It tells who is likely to take a job, and never who is dead. */
export const isRecent = (leaseSeconds: number): RawBuilder<boolean> =>
  sql`seen_at > ${EPOCH} - ${leaseSeconds}`

export interface Holder {
  id: string
  role: Role
  homeId: string
}

export interface Renewal {
  /** This process has moved the clock on. One does for each beat, and sees to what the dead have left. */
  hasTurn: boolean
  dataHomeId: string | null
  dataHome: string | null
}

/**
 * A process's row in `processes`. Leases run on the cluster's own clock, which the living move on as they renew
 * theirs, by two beats at most. So an outage of any length costs everyone two beats, and a database that restarts
 * every few seconds still lets the lease of a dead process run out.
 */
export class Lease {
  private readonly startedAt = now()
  private renewedAt = 0

  constructor(
    private readonly database: Database,
    private readonly holder: Holder,
    private readonly seconds: number,
  ) {}

  /** Whether nobody can take this process for dead for a while yet. */
  get isSafe(): boolean {
    return Date.now() - this.renewedAt < (this.seconds * 1000) / 2
  }

  async startClock(): Promise<void> {
    await sql`insert into cluster_state (id, clock, ticked_at) values (1, 0, ${EPOCH}) on conflict do nothing`.execute(
      this.database,
    )
  }

  /** One statement, so that a process that freezes holds no lock. It brings back a row that had run out. */
  async renew(kinds: string[], slots: number): Promise<Renewal> {
    const { id, role, homeId } = this.holder
    const beat = this.seconds / BEATS_PER_LEASE
    const askedAt = Date.now()
    const { rows } = await sql<Renewal>`
      with ticked as (
        update cluster_state
        set clock = clock + least(greatest(${EPOCH} - ticked_at, 0), ${2 * beat}), ticked_at = ${EPOCH}
        where abs(${EPOCH} - ticked_at) > ${0.9 * beat}
        returning clock
      ), renewed as (
        insert into processes (id, role, machine, pid, home_id, kinds, slots, started_at, seen_at, lease_ends)
        select ${id}, ${role}, ${hostname()}, ${process.pid}, ${homeId}, ${JSON.stringify(kinds)}, ${slots},
          ${this.startedAt}, ${EPOCH}, coalesce((select clock from ticked), clock) + ${this.seconds}
        from cluster_state
        on conflict (id) do update set kinds = excluded.kinds, slots = excluded.slots,
          seen_at = excluded.seen_at, lease_ends = excluded.lease_ends
      )
      select exists (select from ticked) as "hasTurn", data_home_id as "dataHomeId", data_home as "dataHome"
      from cluster_state`.execute(this.database)
    if (!rows[0]) throw new Error('the table cluster_state has been emptied. Start this process again.')
    this.renewedAt = askedAt
    return rows[0]
  }

  async isHeldBy(id: string): Promise<boolean> {
    const row = this.database.selectFrom('processes').select('id').where('id', '=', id)
    return id === this.holder.id || (await row.executeTakeFirst()) !== undefined
  }

  /** Oldest first. */
  async members(): Promise<Member[]> {
    const rows = await this.database
      .selectFrom('processes')
      .select(['id', 'role', 'machine', 'pid', 'kinds', 'slots', 'started_at as startedAt'])
      .where(isRecent(this.seconds))
      .orderBy('id')
      .execute()
    return rows.map((row) => ({ ...row, kinds: JSON.parse(row.kinds) }))
  }

  /** True when some had run out. */
  async endExpired(): Promise<boolean> {
    const { numDeletedRows } = await this.database
      .deleteFrom('processes')
      .where('lease_ends', '<', this.database.selectFrom('cluster_state').select('clock'))
      .executeTakeFirstOrThrow()
    return numDeletedRows > 0
  }

  async end(ids: string[]): Promise<void> {
    if (ids.length > 0) await this.database.deleteFrom('processes').where('id', 'in', ids).execute()
  }
}
