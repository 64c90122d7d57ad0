import type { Selectable } from 'kysely'
import { type Listed, pageOf, type Window } from '../page-of'
import { type Database, newId, now } from '../schema'
import type { AccountTables, CredentialKind } from './tables'

export type Credential = Selectable<AccountTables['credentials']>

export interface NewCredential {
  kind: CredentialKind
  seconds: number
  user?: string
  appId?: string
  sessionId?: string
  label?: string
}

export interface Issued {
  /** Shown once. Only its hash is kept. */
  secret: string
  credential: Credential
}

/** Marks a secret as ours, for the gateway to apps and for secret scanners. */
export const SECRET_PREFIX = 'tcrib_'

/** A secret has 256 random bits, so a quick hash is as good as a slow one. */
const hashOf = (secret: string): string => Bun.CryptoHasher.hash('sha256', secret, 'base64url')

export const secondsFromNow = (seconds: number): string => new Date(Date.now() + seconds * 1000).toISOString()

/** Every secret that stands for someone: sessions, tokens, links and tickets. */
export class CredentialStore {
  constructor(private readonly database: Database) {}

  async issue({ kind, seconds, user, appId, sessionId, label }: NewCredential): Promise<Issued> {
    const secret = SECRET_PREFIX + crypto.getRandomValues(new Uint8Array(32)).toHex()
    const credential: Credential = {
      id: newId(),
      hash: hashOf(secret),
      kind,
      user_name: user ?? null,
      app_id: appId ?? null,
      session_id: sessionId ?? null,
      created_at: now(),
      expires_at: secondsFromNow(seconds),
      used_at: null,
      label: label === undefined ? null : JSON.stringify(label),
    }
    // An expired API token stays, so that its owner can see why a script has stopped.
    await this.database
      .deleteFrom('credentials')
      .where('expires_at', '<', now())
      .where('kind', '<>', 'token')
      .execute()
    await this.database.insertInto('credentials').values(credential).execute()
    return { secret, credential }
  }

  /** Undefined when it is unknown, expired, or of another kind. */
  find(secret: string, ...kinds: CredentialKind[]): Promise<Credential | undefined> {
    return this.database
      .selectFrom('credentials')
      .selectAll()
      .where('hash', '=', hashOf(secret))
      .where('kind', 'in', kinds)
      .where('expires_at', '>', now())
      .executeTakeFirst()
  }

  /** As `find`, but only one caller ever gets it. */
  take(secret: string, kind: CredentialKind): Promise<Credential | undefined> {
    return this.database
      .deleteFrom('credentials')
      .where('hash', '=', hashOf(secret))
      .where('kind', '=', kind)
      .where('expires_at', '>', now())
      .returningAll()
      .executeTakeFirst()
  }

  byId(id: string): Promise<Credential | undefined> {
    return this.database.selectFrom('credentials').selectAll().where('id', '=', id).executeTakeFirst()
  }

  async update(id: string, change: Partial<Pick<Credential, 'used_at' | 'expires_at'>>): Promise<void> {
    await this.database.updateTable('credentials').set(change).where('id', '=', id).execute()
  }

  /** Newest first; everyone's when `user` is undefined. */
  async tokens(user: string | undefined, window: Window): Promise<Listed<Credential>> {
    let query = this.database.selectFrom('credentials').where('kind', '=', 'token')
    if (user !== undefined) query = query.where('user_name', '=', user)
    return pageOf(query.selectAll().orderBy('id', 'desc'), window)
  }

  async revoke(id: string): Promise<void> {
    await this.database.deleteFrom('credentials').where('id', '=', id).execute()
  }

  /** A null user means the links that make the first administrator. */
  async revokeAll(user: string | null, kinds: CredentialKind[], sparedId = ''): Promise<void> {
    await this.database
      .deleteFrom('credentials')
      .where('user_name', user === null ? 'is' : '=', user)
      .where('kind', 'in', kinds)
      .where('id', '<>', sparedId)
      .execute()
  }
}
