import { join } from 'node:path'
import { Client, type QueryResultRow } from 'pg'
import { bunArguments } from '../../bin/bun-arguments.js'
import { startPostgres, type TestPostgres } from '../../tests/support/postgres'
import type { Server } from './server'
import { temporaryHome } from './toolcrib'

const START_LIMIT_MS = 120_000
const KEPT_OUTPUT = 100_000
const READY = /Toolcrib is ready at (\S+)\s|The worker is ready/

type Variables = Record<string, string>

export interface MemberOptions {
  /** The name of a home under the cluster's folder. A new one by default. */
  home?: string
  args?: string[]
  variables?: Variables
}

/** A `serve`, or a `worker`, whose URL is empty. It is Bun itself, and not the launcher, so that every signal reaches it. */
export interface Member extends Server {
  role: 'serve' | 'worker'
  home: string
  exited: Promise<number>
  output(): string
  signal(name: NodeJS.Signals): void
}

/** A PostgreSQL, a folder for files, and processes with a home each. Disposing of it ends all that it started. */
export class Cluster implements AsyncDisposable {
  private readonly folder = temporaryHome()
  private readonly children = new Set<Bun.Subprocess>()
  private homes = 0

  private constructor(
    readonly postgres: TestPostgres,
    readonly databaseUrl: string,
    private readonly common: Variables,
  ) {}

  static async start(variables: Variables = {}, postgresSettings: Variables = {}): Promise<Cluster> {
    const postgres = await startPostgres(postgresSettings)
    return new Cluster(postgres, await postgres.freshDatabase(), variables)
  }

  /** What any process needs, besides a home, to be one of them. */
  get variables(): Variables {
    const blobs = join(this.folder.path, 'blobs')
    return { TOOLCRIB_DATABASE_URL: this.databaseUrl, TOOLCRIB_BLOBS: blobs, ...this.common }
  }

  /** Resolves when it is ready. */
  async add(role: Member['role'], options: MemberOptions = {}): Promise<Member> {
    const { home = `home-${++this.homes}`, args = [], variables } = options
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^TOOLCRIB_(?!BUNDLE|CONTAINER)/.test(name),
    )
    const own = { ...this.variables, ...variables, TOOLCRIB_HOME: join(this.folder.path, home) }
    const command = role === 'serve' ? ['serve', '--port', '0', '--no-examples'] : ['worker']
    const child = Bun.spawn(
      [process.execPath, '--no-orphans', ...bunArguments(this.folder.path), ...command, ...args],
      { env: { ...Object.fromEntries(inherited), ...own }, stdin: 'ignore', stdout: 'pipe', stderr: 'pipe' },
    )
    this.children.add(child)
    const ready = Promise.withResolvers<string>()
    let output = ''
    async function watch(stream: ReadableStream<Uint8Array>): Promise<void> {
      for await (const chunk of stream) {
        output = (output + Buffer.from(chunk)).slice(-KEPT_OUTPUT)
        const found = READY.exec(output)
        if (found) ready.resolve(found[1] ?? '')
      }
    }
    const limit = setTimeout(() => child.kill('SIGKILL'), START_LIMIT_MS)
    void Promise.allSettled([watch(child.stdout), watch(child.stderr)]).then(() =>
      ready.reject(new Error(`toolcrib ${role} did not start:\n${output}`)),
    )
    const url = await ready.promise.finally(() => clearTimeout(limit))
    const { pid, exited } = child
    async function stop(): Promise<void> {
      child.kill('SIGTERM')
      await exited
    }
    return {
      role,
      home,
      url,
      pid,
      exited,
      output: () => output,
      signal: (name) => child.kill(name),
      [Symbol.asyncDispose]: stop,
    }
  }

  /** On a connection of its own, so that a restart between two queries does no harm. */
  async query<Row extends QueryResultRow>(
    text: string,
    values: unknown[] = [],
    url = this.databaseUrl,
  ): Promise<Row[]> {
    const client = new Client(url).on('error', () => {})
    try {
      await client.connect()
      return (await client.query<Row>(text, values)).rows
    } finally {
      await client.end()
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const child of this.children) child.kill('SIGKILL')
    await Promise.all(this.children.values().map(({ exited }) => exited))
    await this.postgres.close()
    this.folder[Symbol.dispose]()
  }
}
