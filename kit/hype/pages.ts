import { join, relative } from 'node:path'
import type { Context, HonoRequest } from 'hono'
import { html } from 'hono/html'
import { type Child, Fragment } from 'hono/jsx'
import { element } from '../inline'
import { findFile, namesIn, sourcesOf } from './find-file'

export interface PageProps {
  c: Context
  req: HonoRequest
}

export interface LayoutProps {
  children: Child
  /** The page's exported `title`, or else the app's name. */
  title: string
}

/** `src/pages/x.tsx` at `/x`. */
export async function servePage(c: Context, root: string, withLayout: boolean): Promise<Response | null> {
  const names = namesIn(c.req.url)
  if (!names || names.some((name) => name.startsWith('_'))) return null
  const pages = join(root, 'src/pages')
  const paths = [...(names.length > 0 ? [names.join('/')] : []), join(...names, 'index')]
  const file = findFile(
    pages,
    paths.flatMap((path) => [`${path}.tsx`, `${path}.jsx`]),
  )
  if (!file) return null

  const { default: page, title } = await importWithDefault(file, root)
  const children = await (typeof page === 'function' ? page({ c, req: c.req }) : page)
  if (children instanceof Response) return children
  if (!withLayout) return render(c, children)

  const { name = 'App', toes } = await manifestOf(root)
  const ownLayout = findFile(pages, sourcesOf('_layout'))
  const layout = ownLayout
    ? (await importWithDefault(ownLayout, root)).default
    : (props: LayoutProps) => defaultLayout(props, root, toes?.icon)
  return render(c, element(layout, { children, title: title ?? name }))
}

// biome-ignore lint/suspicious/noExplicitAny: the app's own module
async function importWithDefault(file: string, root: string): Promise<any> {
  const module = await import(file)
  if (module.default === undefined) throw new Error(`${relative(root, file)} has no default export.`)
  return module
}

async function render(c: Context, children: unknown): Promise<Response> {
  const text = String(await element(Fragment, { children }).toString())
  // JSX cannot spell a doctype, and a page without one is drawn in quirks mode.
  return c.html(/^\s*<html/i.test(text) ? `<!DOCTYPE html>${text}` : text)
}

function manifestOf(root: string): Promise<{ name?: string; toes?: { icon?: string } }> {
  return Bun.file(join(root, 'package.json'))
    .json()
    .catch(() => ({}))
}

function defaultLayout({ children, title }: LayoutProps, root: string, emoji = ''): ReturnType<typeof html> {
  const hasStyles = findFile(root, ['pub/css/main.css', 'src/css/main.css'])
  const hasScript = findFile(root, ['pub/client/main.js', ...sourcesOf('src/client/main')])
  const drawn = html`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 10 10"><text y="8" font-size="8">${emoji}</text></svg>`
  const icon = findFile(root, ['pub/favicon.ico'])
    ? '/favicon.ico'
    : `data:image/svg+xml,${encodeURIComponent(String(drawn))}`
  return html`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="${icon}">
${hasStyles && html`<link rel="stylesheet" href="/css/main.css">`}
${hasScript && html`<script type="module" src="/client/main.js"></script>`}
</head>
<body>${element(Fragment, { children })}</body>
</html>`
}
