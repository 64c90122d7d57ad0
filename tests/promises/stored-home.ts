import { join } from 'node:path'
import type { ApiClient } from '../../src/client/api-client'
import { query } from '../support/keeping'

export const HOMES = join(import.meta.dir, 'homes')

/** Beside the home in its archive: what the version that made it said of it. */
export interface Testimony {
  rows: Record<string, number>
  replies: Record<string, unknown>
  /** What it said to a member, served with `--team`. */
  team?: { token: string; replies: Record<string, unknown> }
}

/** What is true of a running process or of this machine, and not of the home. */
const PASSING = new Set(['app', 'is_unpacked', 'unpacked_bytes', 'exists'])

export async function replyTo(api: ApiClient, route: string): Promise<unknown> {
  const reply = await api.send('GET', route)
  const text = await reply.text()
  if (!reply.headers.get('Content-Type')?.includes('json')) return text
  // Numbers as they were written, so that a rounded integer shows.
  return JSON.parse(text, (key, value, context?: { source?: string }) =>
    PASSING.has(key) ? undefined : typeof value === 'number' ? context?.source : value,
  )
}

export async function repliesTo(api: ApiClient, routes: string[]): Promise<Testimony['replies']> {
  const replies: Testimony['replies'] = {}
  for (const route of routes) replies[route] = await replyTo(api, route)
  return replies
}

export function countRows(home: string): Record<string, number> {
  const tables = query(home, "select name from sqlite_master where type = 'table' order by name")
  return Object.fromEntries(
    tables.map(({ name }) => [name, query(home, `select count(*) as count from ${name}`)[0]?.count]),
  )
}
