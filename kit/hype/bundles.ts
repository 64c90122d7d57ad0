import { join, relative } from 'node:path'
import type { Context } from 'hono'
import { findFile, namesIn, sourcesOf } from './find-file'
import { revalidated } from './static-files'

const MODULE = /^(client|shared)\/(.+)\.[jt]sx?$/s

/** `src/client/x.ts` at `/client/x.js`, with all that it imports. So too for `src/shared/`. */
export async function serveBundle(c: Context, root: string): Promise<Response | null> {
  const [, folder, path] = MODULE.exec(namesIn(c.req.url)?.join('/') ?? '') ?? []
  const entry = folder && path && findFile(join(root, 'src', folder), sourcesOf(path))
  if (!entry) return null
  const { success, outputs, logs } = await Bun.build({
    entrypoints: [entry],
    target: 'browser',
    throw: false,
  })
  const script = outputs.find(({ kind }) => kind === 'entry-point')
  if (success && script) {
    const code = await script.text()
    return revalidated(c, code, 'text/javascript; charset=utf-8', Bun.hash(code).toString(36))
  }
  const problems = logs.map(({ position, message }) =>
    position ? `${relative(root, position.file)}:${position.line}: ${message}` : message,
  )
  const text = [`${relative(root, entry)} cannot be bundled for the browser.`, ...problems].join('\n')
  console.error(text)
  return c.text(text, 500)
}
