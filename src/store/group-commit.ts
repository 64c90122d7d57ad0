import type { SQLQueryBindings, Database as Sqlite } from 'bun:sqlite'
import type { CompiledQuery } from 'kysely'
import type { Database } from './schema'

interface Write {
  query: CompiledQuery
  resolve(hasChanged: boolean): void
  reject(error: unknown): void
}

/**
 * Commits together the writes that one turn of the event loop brings, as the commit is most of a small write's cost.
 * Each is answered only once it is committed.
 */
export class GroupCommit {
  private readonly waiting: Write[] = []
  private readonly inOneTransaction: (writes: Write[]) => boolean[]

  constructor(
    private readonly database: Database,
    private readonly sqlite: Sqlite,
  ) {
    this.inOneTransaction = sqlite.transaction((writes: Write[]) => writes.map(this.run)).immediate
  }

  /** Gives whether it changed a row. */
  write(query: CompiledQuery): Promise<boolean> {
    return new Promise((resolve, reject) => {
      if (this.waiting.push({ query, resolve, reject }) === 1) setImmediate(this.commitWhenFree)
    })
  }

  /** The one connection may be in the middle of someone's transaction. */
  private readonly commitWhenFree = (): void => {
    this.database
      .connection()
      .execute(async () => this.commit(this.waiting.splice(0)))
      .catch((error) => {
        for (const { reject } of this.waiting.splice(0)) reject(error)
      })
  }

  private commit(writes: Write[]): void {
    try {
      const changed = writes.length === 1 ? writes.map(this.run) : this.inOneTransaction(writes)
      for (const [index, { resolve }] of writes.entries()) resolve(changed[index] === true)
    } catch (error) {
      // One bad write must not fail the others.
      if (writes.length > 1) for (const write of writes) this.commit([write])
      else writes[0]?.reject(error)
    }
  }

  private readonly run = ({ query }: Write): boolean =>
    this.sqlite.query(query.sql).run(...(query.parameters as SQLQueryBindings[])).changes > 0
}

/** Of each database that is SQLite. */
export const GROUP_COMMITS = new WeakMap<Database, GroupCommit>()
