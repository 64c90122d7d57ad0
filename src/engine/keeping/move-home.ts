import { Database as Sqlite } from 'bun:sqlite'
import { copyFileSync, existsSync, mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { sql } from 'kysely'
import { messageOf, Refusal } from '../../model/refusal'
import { listed } from '../../model/wording'
import { removeTree } from '../../sources/remove-tree'
import { agreed } from '../../store/agreements'
import { exclusively } from '../../store/dialect'
import { isLocked } from '../../store/file-lock'
import { openFiles } from '../../store/files/open-files'
import { namesIn } from '../../store/keeping/blob-holds'
import { packageIds } from '../../store/keeping/census'
import { DATABASE_FILE } from '../../store/keeping/swap-home'
import { migrate } from '../../store/migrate'
import { PackageTextStore } from '../../store/package-texts'
import { addressOf } from '../../store/postgres/address'
import { connectPostgres } from '../../store/postgres/connect'
import { copyTables, tablesInUse } from '../../store/postgres/copy-tables'
import type { Database } from '../../store/schema'
import { SecretKeys } from '../../store/secret-keys'
import { openSqlite } from '../../store/sqlite'
import { PrivateFile } from '../secrets/private-file'
import type { Settings } from '../settings'
import { type Copied, copyBlobs, smallFilesOf, storeLastingData } from './move-files'

export interface Moved {
  home: string
  database: string
  file_store: string
  /** The number of rows in each. */
  tables: Record<string, number>
  files: Copied
  images: Copied
  lasting_data: Copied
  /** The packages and apps that have secrets or variables. */
  secrets: number
}

interface Move {
  settings: Settings
  url: string
  source: Database
  scratch: string
  /** Of the home's database when it was copied. */
  stamp: string
}

const DATABASE_FILES = [DATABASE_FILE, `${DATABASE_FILE}-wal`]
const stampOf = (home: string): string =>
  DATABASE_FILES.map((name) => new PrivateFile(join(home, name)).stamp()).join()

/** Copies a laptop's home to PostgreSQL and the file store. The home is only read, and the rows come all or not at all. */
export async function moveHome(settings: Settings): Promise<Moved> {
  const { home, databaseUrl: url, fileStore } = settings
  if (!url || !fileStore)
    throw new Refusal('invalid', 'Set TOOLCRIB_DATABASE_URL and TOOLCRIB_BLOBS to where the home should go.')
  if (!existsSync(join(home, DATABASE_FILE)))
    throw new Refusal('invalid', `${home} has no ${DATABASE_FILE}. Set TOOLCRIB_HOME to the home to move.`)
  refuseIfInUse(home)
  const stamp = stampOf(home)
  const scratch = mkdtempSync(join(tmpdir(), 'toolcrib-move-'))
  try {
    // Even to read it, SQLite would write beside it. And it may need migrations.
    for (const name of DATABASE_FILES)
      if (existsSync(join(home, name))) copyFileSync(join(home, name), join(scratch, name))
    const source = openSqlite(join(scratch, DATABASE_FILE))
    try {
      await migrate(source)
      const target = await connectPostgres(url, (database) =>
        refuseUnlessEmpty(database, url).then(() => migrate(database)),
      )
      return await moveTo(target, { settings, url, source, scratch, stamp }).finally(() => target.destroy())
    } finally {
      await source.destroy()
    }
  } catch (cause) {
    const kind = cause instanceof Refusal ? cause.kind : 'conflict'
    throw new Refusal(kind, `${messageOf(cause)}\nThe home is as it was, and no record was moved.`, { cause })
  } finally {
    removeTree(scratch)
  }
}

async function moveTo(target: Database, { settings, url, source, scratch, stamp }: Move): Promise<Moved> {
  const { home, fileStore, secretKeys } = settings
  const ids = [...(await packageIds(source)).values()].map(({ id }) => id)
  const small = smallFilesOf(home, ids)
  const secrets = small.filter(([{ isSecret }]) => isSecret).length
  const texts = new PackageTextStore(target, new SecretKeys(secretKeys))
  await texts.checkKey(secretKeys.length + secrets > 0)

  const from = await openFiles(source, (await agreed(source, 'files')) ? settings : { home }, scratch)
  const to = await openFiles(target, { home, fileStore }, scratch)
  try {
    using blobHold = to.blobs.hold()
    using imageHold = to.images.hold()
    const files = await copyBlobs(from.blobs, to.blobs, blobHold)
    const images = await copyBlobs(from.images, to.images, imageHold)
    const { archives, ...lasting_data } = await storeLastingData(home, ids, scratch, to.blobs, blobHold)

    using sqlite = new Sqlite(join(scratch, DATABASE_FILE), { readonly: true })
    // A process that starts meanwhile waits for this lock, and then finds everything.
    const tables = await exclusively(target, 'migrations', async (transaction) => {
      await refuseUnlessEmpty(transaction, url)
      const counts = await copyTables(sqlite, transaction)
      for (const [name, text] of [...small, ...archives]) {
        await texts.write(transaction, name, text)
        if ((await texts.read(name, transaction)) !== text)
          throw new Error(`${name.name} was not read back as written.`)
      }
      for (const name of Object.keys(counts)) await sql`analyze ${sql.id(name)}`.execute(transaction)
      refuseIfInUse(home, stamp)
      return counts
    })
    const file_store = typeof fileStore === 'string' ? fileStore : (fileStore?.address ?? '')
    return { home, database: addressOf(url), file_store, tables, files, images, lasting_data, secrets }
  } finally {
    await to.settled()
  }
}

function refuseIfInUse(home: string, stamp = stampOf(home)): void {
  if (existsSync(join(home, 'restoring')))
    throw new Refusal(
      'conflict',
      `A restore of ${home} is not finished. Run "toolcrib list" on it as a laptop first.`,
    )
  const isOpen = namesIn(join(home, 'run')).some((id) => isLocked(join(home, 'run', id, 'lock')))
  if (isOpen || stamp !== stampOf(home))
    throw new Refusal(
      'conflict',
      `Toolcrib is working on ${home}. Stop its server and commands, and try again.`,
    )
}

async function refuseUnlessEmpty(database: Database, url: string): Promise<void> {
  const used = await tablesInUse(database)
  if (used.length === 0) return
  throw new Refusal(
    'conflict',
    `The database at ${addressOf(url)} is not empty: it has ${listed(used.slice(0, 5), 'and')}. Make a new one, and start no server on it before the move.`,
  )
}
