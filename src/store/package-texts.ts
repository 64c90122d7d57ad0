import { agree, agreed } from './agreements'
import { exclusively } from './dialect'
import type { Database, Tables } from './schema'
import type { SecretKeys } from './secret-keys'

export type TextRow = Tables['package_texts']

export interface TextName {
  name: string
  /** The text goes when this package does. */
  packageId: string | null
  isSecret: boolean
}

export const VARIABLES = 'variables/'
export const MOVED = 'moved/'
export const REMOVED = 'removed/'

const plain = (name: string, packageId: string | null): TextName => ({ name, packageId, isSecret: false })

export const TEXTS = {
  secrets: (packageId: string): TextName => ({ name: `secrets/${packageId}`, packageId, isSecret: true }),
  settings: (packageId: string): TextName => plain(`settings/${packageId}`, packageId),
  variables: (app: string): TextName => ({ name: VARIABLES + app, packageId: null, isSecret: true }),
  /** What a draft brings from its folder. */
  draft: ({ id, packageId }: { id: string; packageId: string }): TextName => plain(`draft/${id}`, packageId),
  /** Holds the id of the draft that was loaded last, which keeps other servers from pruning it. */
  inUse: (packageId: string, how: 'live' | 'run'): TextName => plain(`${how}/${packageId}`, packageId),
  /** Holds the hash of the archive in which a move left this path of a home. */
  moved: (path: string, packageId: string | null): TextName => plain(MOVED + path, packageId),
  /** Is there once this home has unpacked what a move left for `toes/`. */
  unpacked: (homeId: string): TextName => plain(`unpacked/${homeId}`, null),
  /** Holds a `Removal`, until it has been carried out. */
  removed: (packageId: string): TextName => plain(REMOVED + packageId, null),
}

/** Changes are rare, so one lock orders them all, and a change of key among them. */
const LOCK = 'package texts'

/** The secrets, settings and variables that machines share. None is cached, so a change counts from its commit. */
export class PackageTextStore {
  constructor(
    private readonly database: Database,
    private readonly keys: SecretKeys,
  ) {}

  /** Refuses a process that lacks the database's key. The first to bring one makes it the database's. */
  async checkKey(hasKey: boolean): Promise<void> {
    await exclusively(this.database, LOCK, async (transaction) => {
      if (hasKey || (await agreed(transaction, 'key'))) this.keys.keyOf(await this.keyId(transaction))
    })
  }

  /** In the order asked for, and as they were at one moment. */
  async rows(...wanted: TextName[]): Promise<(TextRow | undefined)[]> {
    const names = wanted.map(({ name }) => name)
    const rows = await this.database
      .selectFrom('package_texts')
      .selectAll()
      .where('name', 'in', names)
      .execute()
    return names.map((name) => rows.find((row) => row.name === name))
  }

  startingWith(start: string): Promise<TextRow[]> {
    const query = this.database.selectFrom('package_texts').selectAll().orderBy('name')
    return query.where('name', '>=', start).where('name', '<', `${start}\u{10ffff}`).execute()
  }

  /** Empty for no row. It throws rather than leave out a secret that it cannot read. */
  textOf(row: TextRow | undefined): string {
    return row?.key_id ? this.keys.open(row.key_id, row.name, row.content) : (row?.content ?? '')
  }

  async read({ name }: TextName, database = this.database): Promise<string> {
    const query = database.selectFrom('package_texts').selectAll().where('name', '=', name)
    return this.textOf(await query.executeTakeFirst())
  }

  /** No other change comes between the read and the write. An empty text has no row. */
  change(target: TextName, edit: (text: string) => string): Promise<void> {
    return exclusively(this.database, LOCK, async (transaction) =>
      this.write(transaction, target, edit(await this.read(target, transaction))),
    )
  }

  rename(from: TextName, to: TextName): Promise<void> {
    return exclusively(this.database, LOCK, async (transaction) => {
      const text = await this.read(from, transaction)
      await this.write(transaction, from, '')
      await this.write(transaction, to, text)
    })
  }

  async write(transaction: Database, { name, packageId, isSecret }: TextName, text: string): Promise<void> {
    await transaction.deleteFrom('package_texts').where('name', '=', name).execute()
    if (text === '') return
    const key_id = isSecret ? await this.keyId(transaction) : null
    const content = key_id ? this.keys.seal(key_id, name, text) : text
    await transaction
      .insertInto('package_texts')
      .values({ name, package_id: packageId, key_id, content })
      .execute()
  }

  /** Encrypts every secret anew with the first key, all or nothing. */
  rotateKey(): Promise<{ keyId: string; texts: number }> {
    return exclusively(this.database, LOCK, async (transaction) => {
      const keyId = this.keys.firstId()
      await agree(transaction, 'key', { id: keyId })
      const rows = await transaction
        .selectFrom('package_texts')
        .selectAll()
        .where('key_id', '<>', keyId)
        .execute()
      for (const row of rows) {
        const sealed = { key_id: keyId, content: this.keys.seal(keyId, row.name, this.textOf(row)) }
        await transaction.updateTable('package_texts').set(sealed).where('name', '=', row.name).execute()
      }
      return { keyId, texts: rows.length }
    })
  }

  /** Not simply the first key: while a new one is being handed out, some processes do not have it yet. */
  private async keyId(transaction: Database): Promise<string> {
    const known = await agreed(transaction, 'key')
    if (known) return known.id
    await agree(transaction, 'key', { id: this.keys.firstId() })
    return this.keys.firstId()
  }
}
