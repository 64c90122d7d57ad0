import { type Listed, pageOf, type Window } from '../page-of'
import { type Database, newId, now } from '../schema'
import type { AuditOutcome } from './tables'

export interface AuditRecord {
  id: string
  created_at: string
  /** Null for a stranger. */
  actor: string | null
  action: string
  outcome: AuditOutcome
  address: string | null
  target: string | null
  details: Record<string, unknown> | null
}

export interface AuditFilter {
  actor?: string
  /** The start of an action's name. */
  action?: string
  outcome?: AuditOutcome
}

export class AuditStore {
  constructor(private readonly database: Database) {}

  async add({ target, details, ...entry }: Omit<AuditRecord, 'id' | 'created_at'>): Promise<void> {
    const texts = {
      target: target === null ? null : JSON.stringify(target),
      details: details && JSON.stringify(details),
    }
    await this.database
      .insertInto('audit_entries')
      .values({ id: newId(), created_at: now(), ...entry, ...texts })
      .execute()
  }

  async removeBefore(time: string): Promise<void> {
    await this.database.deleteFrom('audit_entries').where('created_at', '<', time).execute()
  }

  /** Newest first. */
  async list({ actor, action, outcome }: AuditFilter, window: Window): Promise<Listed<AuditRecord>> {
    let query = this.database.selectFrom('audit_entries').selectAll().orderBy('id', 'desc')
    if (actor) query = query.where('actor', '=', actor)
    if (outcome) query = query.where('outcome', '=', outcome)
    if (action) {
      query = query.where(({ eb, fn, lit }) =>
        eb(fn('substr', ['action', lit(1), lit(action.length)]), '=', action),
      )
    }
    const { rows, total } = await pageOf(query, window)
    const parsed = rows.map((row) => ({
      ...row,
      target: JSON.parse(row.target ?? 'null'),
      details: JSON.parse(row.details ?? 'null'),
    }))
    return { rows: parsed, total }
  }
}
