import { sql } from 'kysely'
import { Refusal } from '../model/refusal'
import { exclusively, isPostgres } from './dialect'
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

/** The types that behave as SQLite's do: text sorts by its bytes whatever the locale, and numbers have 64 bits. */
const POSTGRES_TYPES = {
  text: 'text collate "C"',
  integer: 'bigint',
  real: 'double precision',
  blob: 'bytea',
}
const COLUMN_TYPE = /(?<=(?:[(,]|add column)\s*\w+\s+)(?:text|integer|real|blob)\b/g

function forPostgres(statement: string): string {
  return statement.replace(COLUMN_TYPE, (type) => POSTGRES_TYPES[type as keyof typeof POSTGRES_TYPES])
}

/** Brings the schema up to date in one transaction, so that a crash or a second process sees all or none. */
export async function migrate(database: Database, migrations = MIGRATIONS): Promise<void> {
  const spell = isPostgres(database) ? forPostgres : String
  await exclusively(database, 'migrations', async (transaction) => {
    const run = (statement: string): Promise<unknown> => sql.raw(spell(statement)).execute(transaction)
    await run('create table if not exists migrations (number integer primary key, applied_at text not null)')
    const { rows } = await sql<{
      number: number | null
    }>`select max(number) as number from migrations`.execute(transaction)
    const applied = rows[0]?.number ?? 0
    if (applied > migrations.length) {
      throw new Refusal(
        'conflict',
        `This ${isPostgres(database) ? 'database' : 'home'} was written by a newer Toolcrib: its schema is ${applied}, and this one knows ${migrations.length}. Upgrade Toolcrib.`,
      )
    }
    for (const [index, statements] of migrations.slice(applied).entries()) {
      for (const statement of statements) await run(statement)
      await sql`insert into migrations values (${applied + index + 1}, ${now()})`.execute(transaction)
    }
  })
}
