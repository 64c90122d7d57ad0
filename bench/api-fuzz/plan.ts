export const MODES = { local: 'Local mode, SQLite', team: 'Team mode, PostgreSQL' }

/** Patterns are for `METHOD /api/path`. */
export const LEFT_OUT = [
  { what: 'routes that take a git URL or a program', pattern: '/from-(git|command)$' },
  { what: 'export folders, which are paths on the server', pattern: '/export-folders/' },
  { what: 'applying a restore, which replaces the home', pattern: '/restores/.*/apply$' },
  { what: 'streams that never end', pattern: '/stream$' },
]

/** These take away what the others need, so they have a pass of their own at the end. */
export const REMOVING = '^DELETE|^POST .*/(rename|archive|yank|sign-out|password|prune)$|^PUT .*/rename$'

export interface Tally {
  operations: number
  /** Operations that gave a 2xx at least once, so that more than their refusals was tried. */
  succeeded: number
  requests: number
  failures: string[]
}

/** A request that the server accepts. hooks.py mixes it with what Schemathesis generates. */
export interface Sample {
  /** Searched for in `METHOD /api/path`. Every sample that matches applies, and later ones win. */
  pattern: string
  path?: Record<string, string>
  /** The path is never left as generated. */
  always?: true
  headers?: Record<string, string>
  query?: Record<string, string>
  body?: object
  /** The `file` of a multipart body, in base64. */
  file?: string
}
