import { Kysely, PostgresDialect, type PostgresPool, type PostgresPoolClient } from 'kysely'
import { Client, type ClientConfig, Pool, type PoolClient, types } from 'pg'
import type { Database, Tables } from '../schema'
import { addressOf } from './address'
import { explain, isLost } from './faults'
import { preparedName } from './often'
import { fromPostgresText, toPostgresText } from './text'

export interface Patience {
  /** How long a new connection may take. */
  connectMs: number
  /** How often, while a statement is under way, the server must show that it is still there. */
  probeMs: number
}

const PATIENCE: Patience = { connectMs: 5000, probeMs: 5000 }
const CONNECTIONS = 10
/** A process that froze in a transaction loses its locks after this long. */
const IDLE_IN_TRANSACTION_MS = 60_000

const { INT8, NUMERIC, TEXT } = types.builtins
/** Counts and sums are read as SQLite gives them. */
const PARSERS = new Map<number, (text: string) => unknown>([
  [INT8, Number],
  [NUMERIC, Number],
  [TEXT, fromPostgresText],
])

const ignore = (): void => {}

/** Connects when it is first used, and again after PostgreSQL has been away. Meanwhile each query is refused. */
export function openPostgres(url: string, patience = PATIENCE): Database {
  return new Kysely<Tables>({ dialect: new PostgresDialect({ pool: new LastingPool(url, patience) }) })
}

class LastingPool implements PostgresPool {
  private readonly address: string
  private readonly pool: Pool
  private readonly newClient: () => Client
  /** The connections that wait for an answer, each with the time at which it asked. */
  private readonly waiting = new Map<PoolClient, number>()
  private readonly watch: Timer

  constructor(
    url: string,
    private readonly patience: Patience,
  ) {
    const config: ClientConfig = {
      connectionString: url,
      fallback_application_name: 'toolcrib',
      connectionTimeoutMillis: patience.connectMs,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      idle_in_transaction_session_timeout: IDLE_IN_TRANSACTION_MS,
      types: { getTypeParser: (id: number) => PARSERS.get(id) ?? types.getTypeParser(id) },
    }
    // Given to the pool, the time limit would also end the wait for a free connection of a busy server.
    class OurClient extends Client {
      constructor() {
        super(config)
        // Whoever uses the connection hears of it too. An event that nobody hears would end the process.
        this.on('error', ignore)
      }
    }
    this.address = addressOf(url)
    this.newClient = () => new OurClient()
    this.pool = new Pool({ Client: OurClient, max: CONNECTIONS, idleTimeoutMillis: 60_000 })
    this.pool.on('error', ignore)
    this.watch = setInterval(() => void this.dropIfSilent(), patience.probeMs).unref()
  }

  async connect(): Promise<PostgresPoolClient> {
    const client = await this.pool.connect().catch((error) => Promise.reject(explain(error, this.address)))
    let isBroken = false
    const query = async (text: string, parameters: readonly unknown[]): Promise<unknown> => {
      const values = parameters.map((value) => (typeof value === 'string' ? toPostgresText(value) : value))
      this.waiting.set(client, performance.now())
      try {
        return await client.query({ text, values, name: preparedName(text) })
      } catch (error) {
        isBroken ||= isLost(error)
        throw explain(error, this.address)
      } finally {
        this.waiting.delete(client)
      }
    }
    return {
      query,
      release: (discard?: boolean) => client.release(discard || isBroken),
    } as PostgresPoolClient
  }

  end(): Promise<void> {
    clearInterval(this.watch)
    return this.pool.end()
  }

  /** A statement may take any time, but a server that lost its power or its network never closes a connection. */
  private async dropIfSilent(): Promise<void> {
    const before = performance.now() - this.patience.probeMs
    const slow = [...this.waiting].filter(([, since]) => since < before)
    if (slow.length === 0) return
    const probe = this.newClient()
    try {
      await probe.connect()
      await probe.end()
    } catch (error) {
      // A refusal, such as of one connection too many, is an answer.
      if ((error as { severity?: string }).severity) return
      for (const [client, since] of slow) if (this.waiting.get(client) === since) void client.end()
    }
  }
}
