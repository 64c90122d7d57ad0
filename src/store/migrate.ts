import { sql } from 'kysely'
import { Refusal } from '../model/refusal'
import { statements as packagesAndJobs } from './migrations/001-packages-and-jobs'
import { statements as workflows } from './migrations/002-workflows'
import { statements as apps } from './migrations/003-apps'
import { statements as schedules } from './migrations/004-schedules'
import { statements as sweeps } from './migrations/005-sweeps'
import { statements as cacheAndReplays } from './migrations/006-cache-and-replays'
import { statements as library } from './migrations/007-library'
import { statements as keeping } from './migrations/008-keeping'
import { statements as accounts } from './migrations/009-accounts'
import { statements as access } from './migrations/010-access'
import { statements as packageState } from './migrations/011-package-state'
import { statements as processes } from './migrations/012-processes'
import { type Database, now } from './schema'

/** Append only: a released migration never changes. */
export const MIGRATIONS: string[][] = [
  packagesAndJobs,
  workflows,
  apps,
  schedules,
  sweeps,
  cacheAndReplays,
  library,
  keeping,
  accounts,
  access,
  packageState,
  processes,
]

/** Brings the schema up to date in one transaction, so that a crash or a second process sees all or none. */
export async function migrate(database: Database, migrations = MIGRATIONS): Promise<void> {
  await database.transaction().execute(async (transaction) => {
    await sql`create table if not exists migrations (number integer primary key, applied_at text not null)`.execute(
      transaction,
    )
    const { rows } = await sql<{
      number: number | null
    }>`select max(number) as number from migrations`.execute(transaction)
    const applied = rows[0]?.number ?? 0
    if (applied > migrations.length) {
      throw new Refusal(
        'conflict',
        `This home was written by a newer Toolcrib: its schema is ${applied}, and this one knows ${migrations.length}. Upgrade Toolcrib.`,
      )
    }
    for (const [index, statements] of migrations.slice(applied).entries()) {
      for (const statement of statements) await sql.raw(statement).execute(transaction)
      await sql`insert into migrations values (${applied + index + 1}, ${now()})`.execute(transaction)
    }
  })
}
