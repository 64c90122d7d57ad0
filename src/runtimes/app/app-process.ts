import type { LogEntry } from '../../model/job'
import type { Command } from '../listening/kept-process'
import { isSuccess, ListeningProcess } from '../listening/listening-process'
import { ProcessTable, signalEach } from '../process-tree'
import { waitAtMost } from '../wait-at-most'
import type { AppSettings } from './app-settings'

/** Reading an endless flood at full speed would take a core from the server. Each read counts as 2 KB more. */
const READ = { charactersPerMs: 32 * 1024, overhead: 2048, leastPauseMs: 4 }

/** One running app: whether it is healthy, and what it is still answering. */
export class AppProcess {
  readonly process: ListeningProcess
  readonly startedAt = Date.now()
  /** Each ends a connection that would never end by itself, and whose client reconnects. */
  readonly streams = new Set<() => void>()
  private requests = 0
  private onIdle: (() => void) | null = null
  private lastAnswer = 'Nothing answered'

  constructor(
    commandFor: (port: number) => Command,
    private readonly settings: AppSettings,
    onOutput: (entry: LogEntry) => void,
  ) {
    let owedMs = 0
    this.process = new ListeningProcess(commandFor, async (entry) => {
      onOutput(entry)
      owedMs += (entry.chunk.length + READ.overhead) / READ.charactersPerMs
      if (owedMs < READ.leastPauseMs) return
      const pause = Bun.sleep(owedMs)
      owedMs = 0
      await pause
    })
  }

  /** Null once it is healthy. Otherwise it is ended, and this says why. */
  async awaitStart(): Promise<string | null> {
    const { startSeconds } = this.settings
    const health = await this.process.awaitHealth(async () => (await this.check()) === null, startSeconds)
    if (health === 'healthy') return null
    this.process.kill()
    const ending = await this.process.gone
    if (health === 'exited') return `The app ended with ${ending} before it was healthy.`
    return `The app was not healthy after ${startSeconds} s. ${this.lastAnswer}. It must listen on 127.0.0.1 at PORT, and answer GET /ok with 200.`
  }

  /** Null when it is healthy, else what is wrong. An older app has no `/ok`, and is asked for `/`. */
  async check(): Promise<string | null> {
    const { answerSeconds } = this.settings
    const { http } = this.process
    const ok = await http.statusOf('/ok', answerSeconds)
    const status = ok === 404 ? await http.statusOf('/', answerSeconds) : ok
    if (isSuccess(status)) return null
    const asked = ok === 404 ? 'GET /ok gave 404, and GET /' : 'GET /ok'
    this.lastAnswer = `${asked} ${status === null ? `got no answer within ${answerSeconds} s` : `gave ${status}`}`
    return this.lastAnswer
  }

  /** Counts a request as being answered, until the function that this gives is called. */
  beginRequest(): () => void {
    let open = true
    this.requests++
    return () => {
      if (open && --this.requests === 0) this.onIdle?.()
      open = false
    }
  }

  /** Waits for the requests that it has been sent, but no longer than this. */
  async drain(seconds: number): Promise<void> {
    if (this.requests === 0) return
    const idle = Promise.withResolvers<void>()
    this.onIdle = idle.resolve
    await waitAtMost(seconds * 1000, Promise.race([idle.promise, this.process.gone]))
  }

  /** SIGTERM, then SIGKILL. Tells whether that was needed. */
  async stop(): Promise<{ killed: boolean }> {
    const { process } = this
    for (const end of this.streams) end()
    // One that has left the process group cannot be found once its parent is gone.
    const descendants = process.alive ? new ProcessTable().descendants(process.pid) : []
    process.http.close()
    const stopped = await process.stop(this.settings.stopSeconds)
    signalEach(descendants, 'SIGKILL')
    return stopped
  }
}
