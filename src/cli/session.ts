import type { ApiClient } from '../client/api-client'
import { type Connection, connect } from './connection'
import { EXIT, type ExitCode, Failure } from './failure'
import { watchInterrupts, whenAborted } from './interrupt'
import type { Terminal } from './terminal'

/** What a command works with, from its start to its clean-up. */
export class Session {
  exitCode: ExitCode = EXIT.success
  /** Takes the place of the message for a person, where all output is a log. */
  onFailure: ((message: string, stack?: string) => void) | undefined
  readonly interrupted = watchInterrupts()
  private commandStopsItself = false
  private connection: Promise<Connection> | undefined

  constructor(readonly terminal: Terminal) {}

  /** Shows the log of a slow step on the server, such as a build. */
  readonly showLog = (text: string): void => this.terminal.jobLog(text, 'stderr')

  async api(): Promise<ApiClient> {
    this.connection ??= connect()
    return (await this.connection).api
  }

  /** From now on Ctrl+C does not abandon the command, which watches `interrupted` and ends by itself. */
  takeOverInterrupts(): void {
    this.commandStopsItself = true
  }

  /** Settles as `work` does, unless Ctrl+C comes first. */
  unlessInterrupted<T>(work: Promise<T>): Promise<T> {
    const abandoned = whenAborted(this.interrupted).then(() => {
      if (this.commandStopsItself) return work
      throw new Failure(EXIT.interrupted, 'Interrupted.')
    })
    return Promise.race([work, abandoned])
  }

  /** Shows on a terminal what is going on, and for how long, until `work` ends. */
  async showing<T>(activity: string | (() => string), work: Promise<T>): Promise<T> {
    const start = performance.now()
    const timer = setInterval(() => {
      const text = typeof activity === 'string' ? activity : activity()
      this.terminal.status(`${text}… ${Math.floor((performance.now() - start) / 1000)} s`)
    }, 250)
    try {
      return await work
    } finally {
      clearInterval(timer)
    }
  }

  async close(): Promise<void> {
    const connection = await this.connection?.catch(() => undefined)
    await connection?.close()
  }
}
