import { existsSync, statSync } from 'node:fs'
import { extname, join, normalize } from 'node:path'
import { messageOf } from '../model/refusal'
import type { TeamPage } from './schemas/accounts'

const PAGE_POLICY = [
  "default-src 'self'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  // An output may be an address elsewhere, and so may a map's tiles.
  "img-src 'self' data: blob: http: https:",
  "media-src 'self' data: blob: http: https:",
  "font-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join('; ')

const ASSET_EXTENSIONS = new Set(['.js', '.css', '.map', '.woff2', '.ico'])

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile()

/** The page knows who is signed in before it draws or asks anything. */
async function withTeam(index: string, team: TeamPage): Promise<string> {
  const tag = `<meta name="toolcrib-team" content="${Bun.escapeHTML(JSON.stringify(team))}">`
  return (await Bun.file(index).text()).replace('</head>', () => `${tag}</head>`)
}

/** Serves the built dashboard. Every path that names no file is one of its pages, which may frame `appOrigins`. */
export async function serveDashboard(
  request: Request,
  build: Promise<string>,
  appOrigins: string,
  teamOf?: (request: Request) => Promise<TeamPage>,
): Promise<Response> {
  let folder: string
  try {
    folder = await build
  } catch (error) {
    return new Response(`The dashboard could not be built. The API still works.\n\n${messageOf(error)}`, {
      status: 503,
    })
  }
  const { pathname } = new URL(request.url)
  const asked = join(folder, normalize(pathname))
  const isAsset = /^[\w./-]{1,200}$/.test(pathname) && pathname !== '/index.html' && isFile(asked)
  // A tab from before an upgrade asks for script that is gone, and must not be given a page as script.
  if (!isAsset && ASSET_EXTENSIONS.has(extname(pathname)) && pathname.lastIndexOf('/') === 0) {
    return new Response('Not found', { status: 404 })
  }
  const path = isAsset ? asked : join(folder, 'index.html')
  const page = teamOf && !isAsset ? await withTeam(path, await teamOf(request)) : null
  const packed =
    !page && (request.headers.get('accept-encoding') ?? '').includes('gzip') && isFile(`${path}.gz`)
  return new Response(page ?? Bun.file(packed ? `${path}.gz` : path), {
    headers: {
      'Content-Type': Bun.file(path).type,
      'Cache-Control': isAsset ? 'public, max-age=31536000, immutable' : page ? 'no-store' : 'no-cache',
      'Content-Security-Policy': `${PAGE_POLICY}; frame-src 'self' ${appOrigins}`,
      'X-Content-Type-Options': 'nosniff',
      'Referrer-Policy': 'same-origin',
      Vary: 'Accept-Encoding',
      ...(packed && { 'Content-Encoding': 'gzip' }),
    },
  })
}
