import { type Database, now } from '../schema'
import { secondsFromNow } from './credentials'

export interface Attempts {
  attempts: number
  expires_at: string
}

/** Counts sign-in attempts in the database, so that a limit holds across servers and restarts. */
export class AttemptStore {
  constructor(private readonly database: Database) {}

  /** Counts one more, in one statement. A count lasts `seconds` from its first attempt. */
  async add(source: string, seconds: number): Promise<Attempts> {
    await this.database.deleteFrom('sign_in_attempts').where('expires_at', '<=', now()).execute()
    return this.database
      .insertInto('sign_in_attempts')
      .values({ source, attempts: 1, expires_at: secondsFromNow(seconds) })
      .onConflict((conflict) =>
        conflict
          .column('source')
          .doUpdateSet((eb) => ({ attempts: eb('sign_in_attempts.attempts', '+', 1) })),
      )
      .returning(['attempts', 'expires_at'])
      .executeTakeFirstOrThrow()
  }

  async takeBack(sources: string[]): Promise<void> {
    await this.database
      .updateTable('sign_in_attempts')
      .set((eb) => ({ attempts: eb('attempts', '-', 1) }))
      .where('source', 'in', sources)
      .execute()
  }

  /** Forgets every source that starts with `prefix`. */
  async forget(prefix: string): Promise<void> {
    await this.database
      .deleteFrom('sign_in_attempts')
      .where(({ eb, fn, lit }) => eb(fn('substr', ['source', lit(1), lit(prefix.length)]), '=', prefix))
      .execute()
  }
}
