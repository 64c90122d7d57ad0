import { execFileSync } from 'node:child_process'
import { chownSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { Client } from 'pg'
import { takeFreePort } from '../../src/runtimes/listening/free-port'
import { eventually } from './eventually'

export const POSTGRES_PASSWORD = 'not-for-printing'
const NOBODY = 65534
const isRoot = process.getuid?.() === 0

export interface TestPostgres {
  port: number
  /** The URL of a new, empty database. Its locale sorts as English does, and not by bytes. */
  freshDatabase(options?: string): Promise<string>
  /** For a caller that cannot wait. */
  freshDatabaseNow(): string
  /** `crash` skips the shutdown checkpoint, so the next start recovers from the log. */
  stop(how?: 'fast' | 'crash'): Promise<void>
  /** On the same port and data. Resolves once it takes connections. */
  start(): Promise<void>
  restart(how?: 'fast' | 'crash'): Promise<void>
  /** Stops it and deletes its data. */
  close(): Promise<void>
}

function program(name: string): string[] {
  const debian = '/usr/lib/postgresql'
  const path = Bun.which(name) ?? join(debian, readdirSync(debian).sort().at(-1) ?? '', 'bin', name)
  if (process.platform !== 'linux') return [path]
  // PostgreSQL refuses to run as root. The signal ends it if the tests are killed.
  const user = isRoot ? [`--reuid=${NOBODY}`, `--regid=${NOBODY}`, '--clear-groups'] : []
  return ['setpriv', ...user, '--pdeathsig=QUIT', path]
}

/** Starts a PostgreSQL of its own on loopback. `settings` are as in postgresql.conf; a benchmark turns `fsync` on. */
export async function startPostgres(settings: Record<string, string | number> = {}): Promise<TestPostgres> {
  // Not under the tests' own temporary folder, which only its owner may enter.
  const folder = mkdtempSync('/tmp/toolcrib-postgres-')
  if (isRoot) chownSync(folder, NOBODY, NOBODY)
  const data = join(folder, 'data')
  await Bun.write(join(folder, 'password'), POSTGRES_PASSWORD)
  const locale = ['--encoding=UTF8', '--locale=C', '--locale-provider=icu', '--icu-locale=en-US']
  const login = ['--username=toolcrib', '--pwfile=password', '--auth=password']
  await Bun.$`${program('initdb')} --no-sync ${locale} ${login} ${data}`.cwd(folder).quiet()

  // PostgreSQL takes no port 0. The promise keeps other tests' servers off its port while it is down.
  const { number: port, release } = takeFreePort()
  const all = { port, listen_addresses: '127.0.0.1', unix_socket_directories: '', fsync: 'off', ...settings }
  const flags = Object.entries(all).flatMap(([name, value]) => ['-c', `${name}=${value}`])
  const urlOf = (name: string) => `postgres://toolcrib:${POSTGRES_PASSWORD}@127.0.0.1:${port}/${name}`
  const log = Bun.file(join(folder, 'log'))
  let server: Bun.Subprocess
  let databases = 0

  async function run(statement: string) {
    const client = new Client(urlOf('postgres')).on('error', () => {})
    try {
      await client.connect()
      return await client.query(statement)
    } finally {
      await client.end()
    }
  }
  async function start() {
    server = Bun.spawn([...program('postgres'), '-D', data, ...flags], { cwd: folder, stderr: log })
    await eventually(async () => {
      if (server.exitCode !== null) throw new Error(`PostgreSQL did not start:\n${await log.text()}`)
      return run('select 1').catch(() => null)
    })
  }
  async function stop(how = 'fast') {
    server.kill(how === 'fast' ? 'SIGINT' : 'SIGQUIT')
    await server.exited
  }
  await start()
  return {
    port,
    start,
    stop,
    restart: (how) => stop(how).then(start),
    async freshDatabase(options = '') {
      const name = `test_${++databases}`
      await run(`create database ${name} ${options}`)
      return urlOf(name)
    },
    freshDatabaseNow() {
      const name = `test_${++databases}`
      execFileSync('psql', ['-X', '-q', '-c', `create database ${name}`, urlOf('postgres')])
      return urlOf(name)
    },
    async close() {
      await stop('crash')
      release()
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 })
    },
  }
}
