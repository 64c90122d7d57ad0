import type { Role } from '../../model/caller'

type Json = string
type Timestamp = string
type Flag = 0 | 1

/**
 * - `session`: a browser's sign-in. `token`: an API token. `app`: the token of an app's process.
 * - `link`: sets a user's password once; with no user, it makes the first administrator.
 * - `ticket`: carries a session to an app's origin once, where it becomes a `visit`.
 */
export type CredentialKind = 'session' | 'token' | 'app' | 'link' | 'ticket' | 'visit'

export type AuditOutcome = 'done' | 'refused' | 'failed'

export interface AccountTables {
  /** Keeps users' names and organisations' slugs apart. */
  owners: { name: string }
  users: {
    name: string
    is_admin: Flag
    is_disabled: Flag
    password_hash: string | null
    created_at: Timestamp
    email: Json | null
  }
  organizations: { slug: string; founder: string | null; created_at: Timestamp; display_name: Json }
  members: { user_name: string; slug: string; role: Role }
  /** `subject` is an OpenID provider's issuer and its subject, as a pair. */
  identities: { subject: Json; user_name: string }
  credentials: {
    id: string
    hash: string
    kind: CredentialKind
    user_name: string | null
    /** The package of the app that it is for. */
    app_id: string | null
    /** The session that a ticket or a visit ends with. */
    session_id: string | null
    created_at: Timestamp
    expires_at: Timestamp
    used_at: Timestamp | null
    label: Json | null
  }
  sign_in_attempts: { source: string; attempts: number; expires_at: Timestamp }
  audit_entries: {
    id: string
    created_at: Timestamp
    actor: string | null
    action: string
    outcome: AuditOutcome
    address: string | null
    target: Json | null
    details: Json | null
  }
}
