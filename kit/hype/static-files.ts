import { statSync } from 'node:fs'
import { join } from 'node:path'
import type { Context } from 'hono'
import { findFile, namesIn } from './find-file'

/** `pub/` at `/`, and `src/css/` at `/css/`. */
export function serveStatic(c: Context, root: string): Response | null {
  const names = namesIn(c.req.url)
  if (!names) return null
  const path = names.join('/')
  const file =
    findFile(join(root, 'pub'), [path, join(path, 'index.html')]) ??
    (names[0] === 'css' ? findFile(join(root, 'src/css'), [names.slice(1).join('/')]) : null)
  if (!file) return null
  const { ino, size, mtimeMs } = statSync(file)
  const body = Bun.file(file)
  return revalidated(c, body, body.type, `${ino}-${size}-${mtimeMs}`)
}

/** An address keeps its name from one version to the next, so the browser must ask each time. */
export function revalidated(c: Context, body: Blob | string, type: string, version: string): Response {
  const headers = { 'Content-Type': type, 'Cache-Control': 'no-cache', ETag: `"${version}"` }
  if (c.req.header('If-None-Match') === headers.ETag) return new Response(null, { status: 304, headers })
  return new Response(body, { headers })
}
