import { type SQLQueryBindings, Database as Sqlite } from 'bun:sqlite'
import { Kysely, SqliteDialect, type SqliteStatement } from 'kysely'
import { isBusy } from './file-lock'
import { GROUP_COMMITS, GroupCommit } from './group-commit'
import type { Database, Tables } from './schema'

const CACHED_STATEMENTS = 500
const BUSY_MS = 30_000

export function openSqlite(path: string): Database {
  const sqlite = new Sqlite(path, { create: true })
  try {
    configure(sqlite)
  } catch (error) {
    sqlite.close()
    throw error
  }

  const statements = new Map<string, SqliteStatement>()
  function prepare(text: string): SqliteStatement {
    if (statements.size >= CACHED_STATEMENTS) statements.clear()
    // A transaction that starts by reading cannot wait for the write lock later; it would just fail.
    const statement = sqlite.prepare(text === 'begin' ? 'begin immediate' : text)
    // SQLite has rolled back by itself on a full disk, and the fault of a second try would hide that one.
    const isMoot = (): boolean => text === 'rollback' && !sqlite.inTransaction
    return {
      reader: statement.columnNames.length > 0,
      all: (parameters) => statement.all(...(parameters as SQLQueryBindings[])),
      run: (parameters) =>
        isMoot() ? { changes: 0, lastInsertRowid: 0 } : statement.run(...(parameters as SQLQueryBindings[])),
      iterate: (parameters) => statement.iterate(...(parameters as SQLQueryBindings[])),
    }
  }

  const database = {
    prepare: (text: string) => statements.getOrInsertComputed(text, prepare),
    close: () => sqlite.close(),
  }
  const opened = new Kysely<Tables>({ dialect: new SqliteDialect({ database }) })
  GROUP_COMMITS.set(opened, new GroupCommit(opened, sqlite))
  return opened
}

export function sqliteTables(sqlite: Sqlite): string[] {
  const query = "select name from pragma_table_list where schema = 'main' and type = 'table' order by name"
  const names = sqlite.query<{ name: string }, []>(query).all()
  return names.flatMap(({ name }) => (name.startsWith('sqlite_') ? [] : name))
}

function configure(sqlite: Sqlite): void {
  sqlite.run(`pragma busy_timeout = ${BUSY_MS}`)
  // Each job's commits write a few whole pages to the log, so smaller pages make jobs cheaper.
  sqlite.run('pragma page_size = 2048')
  enterWalMode(sqlite)
  // A commit survives the death of any process. A power cut may lose the last ones, but corrupts nothing.
  sqlite.run('pragma synchronous = normal; pragma foreign_keys = on; pragma wal_autocheckpoint = 4000')
}

/** SQLite does not wait for the lock when two processes switch a new file to WAL at once. */
function enterWalMode(sqlite: Sqlite): void {
  for (let waited = 0; ; waited += 10) {
    try {
      sqlite.run('pragma journal_mode = wal')
      return
    } catch (error) {
      if (!isBusy(error) || waited > BUSY_MS) throw error
      Bun.sleepSync(10)
    }
  }
}
