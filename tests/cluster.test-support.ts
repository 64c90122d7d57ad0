import { connect, createServer, type Socket } from 'node:net'
import type { Cluster } from '../bench/support/cluster'
import { createApi } from '../src/api/app'
import { ApiClient } from '../src/client/api-client'
import { openEngine } from '../src/engine/engine'
import { readSettings } from '../src/engine/settings'
import type { Role } from '../src/store/peers'
import { eventually } from './support/eventually'
import { temporaryFolder } from './support/folders'
import { pythonPackage } from './support/packages'

const HELD = `
import socket
from pathlib import Path

def held(port: int, x: int):
    with socket.create_connection(("127.0.0.1", port)) as gate:
        gate.sendall(str(x).encode())
        for line in gate.makefile():
            if line.startswith("return "):
                return {"y": int(line[7:])}
            if line.startswith("keep "):
                Path("/workspace/out/artifacts/kept.txt").write_text(line)
            print(line, end="", flush=True)

def retried(port: int, x: int):
    return held(port, x)
`

const integer = { type: 'Integer' }

/** Jobs that call at a `Gate`, and do as it says. */
export const gated = pythonPackage('gated', HELD, {
  each: { inputs: { port: integer, x: integer }, outputs: { y: integer } },
  functions: { retried: { retries: 1 } },
  manifest: { runtime: { kind: 'python', network: true } },
})

async function listening(onSocket: (socket: Socket) => void) {
  const server = createServer((socket) => onSocket(socket.on('error', () => {})))
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  return { port: (server.address() as { port: number }).port, [Symbol.dispose]: () => void server.close() }
}

/** Sees each execution of a gated function, and holds it until it is told to return. */
export async function openGate() {
  const callOf = (socket: Socket, x: number) => ({
    x,
    gone: new Promise((resolve) => socket.on('close', resolve)),
    print: (text: string) => socket.write(`${text}\n`),
    give: (y: number) => socket.write(`return ${y}\n`),
  })
  const calls: ReturnType<typeof callOf>[] = []
  const server = await listening((socket) =>
    socket.once('data', (x) => calls.push(callOf(socket, Number(x)))),
  )
  return { ...server, calls, call: (index: number) => eventually(() => calls[index]) }
}

/** Stands before PostgreSQL, and can drop the answer to a commit that has been carried out. */
export async function openLossyLine(databaseUrl: string) {
  const url = new URL(databaseUrl)
  const port = Number(url.port)
  /** Each loses the answer to the first commit that includes a statement like it. */
  const toLose = new Set<RegExp>()
  const server = await listening((client) => {
    const database = connect(port, '127.0.0.1').on('error', () => {})
    let said = ''
    let isDoomed = false
    client.on('data', (data) => {
      said += data
      if (!said.includes('begin') || String(data).includes('commit')) {
        const lost = [...toLose].find((statement) => statement.test(said))
        isDoomed ||= lost !== undefined && toLose.delete(lost)
        said = ''
      }
      database.write(data)
    })
    // "Ready for query", outside a transaction.
    database.on('data', (data) =>
      isDoomed ? data.includes('Z\0\0\0\x05I') && client.destroy() : client.write(data),
    )
    client.on('close', () => database.destroy())
    database.on('close', () => client.destroy())
  })
  url.port = String(server.port)
  return { ...server, url: url.href, toLose }
}

/** Real engines in this process, each with a home of its own, on a new database. */
export async function openEngines(cluster: Cluster, common: Record<string, string> = {}) {
  const variables = {
    TOOLCRIB_DATABASE_URL: await cluster.postgres.freshDatabase(),
    TOOLCRIB_BLOBS: temporaryFolder(),
    // The slow look then comes after a test's time is up, so whatever crosses processes came by NOTIFY.
    TOOLCRIB_LEASE_SECONDS: '3000',
    TOOLCRIB_DRAIN_SECONDS: '0.01',
    ...common,
  }
  const closers = new Set<() => Promise<void>>()
  const faults: string[] = []
  async function open(role: Role, own: Record<string, string> = {}) {
    const settings = readSettings({ TOOLCRIB_HOME: temporaryFolder(), ...variables, ...own })
    const engine = await openEngine(
      settings,
      role,
      (text) => /cannot be reached|^Waiting for/.test(text) || faults.push(text),
    )
    if (role === 'worker') await engine.jobs.start()
    const close = async () => void (closers.delete(close) && (await engine.close()))
    closers.add(close)
    const app = role === 'worker' ? null : createApi(engine)
    return { engine, close, api: new ApiClient(async (path, init) => app.request(path, init)) }
  }
  return {
    variables,
    open,
    /** A server that leaves jobs to workers. */
    front: (own: Record<string, string> = {}) => open('server', { TOOLCRIB_KINDS: 'none', ...own }),
    async [Symbol.asyncDispose]() {
      await Promise.all([...closers].map((close) => close()))
      if (faults.length > 0) throw new Error(faults.join('\n'))
    },
  }
}
