export const ROLES = ['user', 'admin'] as const
export type Role = (typeof ROLES)[number]

/** The app whose process is calling, and who owns its package. */
export interface CallingApp {
  name: string
  packageId: string
  owner: string
}

/** Who is calling. User names and organisations' slugs share one namespace: that of every `owner`. */
export interface Caller {
  /** Null for a stranger. An app's process is `app:<its name>`, which no user can be. */
  user: string | null
  /** An administrator of the whole server. */
  isAdmin: boolean
  /** Its role in each of its organisations, by slug. */
  organizations: ReadonlyMap<string, Role>
  /** An app has no organisations, and is no administrator, whoever owns it. */
  app: CallingApp | null
}

export const STRANGER: Caller = { user: null, isAdmin: false, organizations: new Map(), app: null }

/** The one user of local mode. On a team's server it still owns the examples and what it had before. */
export const LOCAL_CALLER = { ...STRANGER, user: 'local', isAdmin: true } as const satisfies Caller

export const appUser = (name: string): string => `app:${name}`

export function appCaller(app: CallingApp): Caller {
  return { ...STRANGER, user: appUser(app.name), app }
}

/** A user's name, or an organisation's slug. */
export const OWNER_NAME = /^[a-z0-9][a-z0-9._-]{0,63}$/

export const SHORTEST_PASSWORD = 10
