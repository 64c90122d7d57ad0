import type { Database as Sqlite } from 'bun:sqlite'
import { CompiledQuery, sql } from 'kysely'
import { messageOf, Refusal } from '../../model/refusal'
import type { Database } from '../schema'
import { sqliteTables } from '../sqlite'
import { pagesOf, postgresTables } from './catalog'

/** They describe a database and those who use it, and hold nobody's work. */
const BOOKKEEPING = ['migrations', 'agreements', 'blob_claims', 'cluster_state']
const MOST_PARAMETERS = 10_000
const MOST_CHARACTERS = 8 * 1024 * 1024

/** The tables that have rows, or that are not Toolcrib's. */
export async function tablesInUse(database: Database): Promise<string[]> {
  const names = [...(await postgresTables(database)).keys()]
  if (!names.includes('migrations')) return names
  const used: string[] = []
  for (const name of names.filter((each) => !BOOKKEEPING.includes(each))) {
    if ((await sql`select 1 from ${sql.id(name)} limit 1`.execute(database)).rows.length > 0) used.push(name)
  }
  return used
}

/** Copies every table that the SQLite file has, and reads each back. Gives their numbers of rows. */
export async function copyTables(from: Sqlite, transaction: Database): Promise<Record<string, number>> {
  const counts: Record<string, number> = {}
  for (const table of parentsFirst(from).filter((name) => !BOOKKEEPING.includes(name))) {
    counts[table] = await copyTable(from, transaction, table).catch((cause) => {
      const message = `The table ${table} could not be moved: ${messageOf(cause)}`
      throw new Refusal('conflict', message, { cause })
    })
  }
  return counts
}

function parentsFirst(sqlite: Sqlite): string[] {
  const parentsOf = sqlite.query<{ table: string }, [string]>(
    'select "table" from pragma_foreign_key_list(?)',
  )
  const [seen, ordered] = [new Set<string>(), [] as string[]]
  function add(name: string): void {
    if (seen.has(name)) return
    seen.add(name)
    for (const { table } of parentsOf.all(name)) add(table)
    ordered.push(name)
  }
  for (const name of sqliteTables(sqlite)) add(name)
  return ordered
}

/** The same for the same rows, in whatever order they come. */
class Tally {
  rows = 0
  sum = 0n
  longestRow = 1

  /** Gives the row's size. */
  add(values: unknown[]): number {
    const text = JSON.stringify(values)
    this.rows++
    this.sum += BigInt(`0x${Bun.SHA256.hash(text, 'hex')}`)
    this.longestRow = Math.max(this.longestRow, text.length)
    return text.length
  }
}

async function copyTable(from: Sqlite, transaction: Database, table: string): Promise<number> {
  using source = from.prepare<Record<string, unknown>, []>(`select * from "${table}"`)
  const columns = source.columnNames.map((name) => `"${name}"`).join(', ')
  const written = new Tally()
  let [batch, characters]: [unknown[][], number] = [[], 0]
  async function flush(): Promise<void> {
    let place = 0
    const rows = batch.map((values) => `(${values.map(() => `$${++place}`)})`)
    const insert = `insert into "${table}" (${columns}) values ${rows}`
    if (rows.length > 0) await transaction.executeQuery(CompiledQuery.raw(insert, batch.flat()))
    ;[batch, characters] = [[], 0]
  }
  for (const row of source.iterate()) {
    const values = Object.values(row)
    batch.push(values)
    characters += written.add(values)
    if (characters > MOST_CHARACTERS || batch.length * values.length > MOST_PARAMETERS) await flush()
  }
  await flush()

  const read = new Tally()
  const pageRows = Math.min(2000, Math.ceil(MOST_CHARACTERS / written.longestRow))
  for await (const rows of pagesOf(
    transaction,
    sql.raw<object>(`select ${columns} from "${table}"`),
    pageRows,
  ))
    for (const row of rows) read.add(Object.values(row))
  if (read.sum !== written.sum)
    throw new Error(`what was read back (${read.rows} rows) is not what was written (${written.rows}).`)
  return written.rows
}
