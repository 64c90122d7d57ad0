import type { App, AppLogEntry } from '../../src/api/schemas/apps'
import { eventually } from './eventually'
import type { Files } from './folders'
import type { TestServer } from './server'

interface AppOptions {
  /** What `/` answers. */
  says?: string
  /** Runs before the app listens. `has(name)` tells whether DATA_DIR holds that file. */
  before?: string
  /** Statements that may return a response, given `request`, `url` and `server`. */
  routes?: string
  /** More keys for package.json. */
  manifest?: object
  files?: Files
}

/** An app on plain `Bun.serve`. `/env` gives its environment, and a WebSocket echoes. */
export function bunApp(
  name: string,
  { says = name, before = '', routes = '', manifest, files }: AppOptions = {},
): Files {
  const code = `
const has = (name) => require('node:fs').existsSync(process.env.DATA_DIR + '/' + name)
${before}
Bun.serve({
  hostname: '127.0.0.1',
  idleTimeout: 0,
  async fetch(request, server) {
    const url = new URL(request.url)
    ${routes}
    if (url.pathname === '/env') return Response.json(process.env)
    return new Response(${JSON.stringify(says)})
  },
  websocket: {
    open: (socket) => socket.send('welcome'),
    message: (socket, data) => (data === 'bye' ? socket.close(4321, 'as asked') : socket.send(data)),
  },
})`
  const scripts = { toes: 'bun run --watch index.ts' }
  return {
    'package.json': JSON.stringify({ name, scripts, ...manifest }, null, 2),
    'index.ts': code,
    ...files,
  }
}

/** Not every resolver knows `*.localhost`, so this names the app in the Host header only. */
export function visit({ url }: TestServer, name: string, path = '/', init: BunFetchRequestInit = {}) {
  const headers = { Host: `${name}.localhost:${new URL(url).port}`, ...init.headers }
  return fetch(url + path, { ...init, headers })
}

export const textOf = async (server: TestServer, name: string, path = '/') =>
  (await visit(server, name, path)).text()

export const getApp = ({ api }: TestServer, name: string) => api.get<App>(`/apps/${name}`)

export function appOnce(server: TestServer, name: string, holds: (app: App) => unknown) {
  return eventually(async () => {
    const app = await getApp(server, name).catch(() => null)
    return app && holds(app) ? app : null
  })
}

export const running = (server: TestServer, name: string) =>
  appOnce(server, name, ({ state }) => state === 'running')

export async function appLog({ api }: TestServer, name: string) {
  return (await api.get<AppLogEntry[]>(`/apps/${name}/logs`)).map(({ text }) => text).join('\n')
}

/** A process that has ended and is not yet reaped does not count. */
export function isAlive(pid: number | undefined) {
  if (!pid) throw new Error('The app had no process.')
  return /^\s*[^Z\s]/.test(Bun.spawnSync(['ps', '-o', 'stat=', '-p', String(pid)]).stdout.toString())
}
