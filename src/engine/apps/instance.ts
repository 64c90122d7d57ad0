import type { AppProcess } from '../../runtimes/app/app-process'
import type { AppRuntime, AppTarget } from '../../runtimes/app/app-runtime'
import { EXPOSURE_WARNING, listensBeyondLoopback } from '../../runtimes/app/exposure'
import type { AppLog } from './app-log'
import type { Launch } from './launch'

const FAILED_CHECKS = 3

/** One process of an app, from its start to its end, with what its log should say of that. */
export class Instance {
  readonly app: AppProcess
  /** Resolves once it is gone and its last words are in the log, with why it ended. */
  readonly ended: Promise<string>
  private lastError: string | null = null
  private unhealthy: string | null = null
  private checkTimer: Timer | undefined
  private stopping: Promise<void> | null = null

  constructor(
    readonly launch: Launch,
    readonly target: AppTarget,
    private readonly runtime: AppRuntime,
    private readonly log: AppLog,
  ) {
    const printer = log.printer(launch.state.masker)
    this.app = runtime.start(target, launch.version.definition.app?.script ?? '', printer.print)
    this.ended = this.app.process.gone.then((how) => {
      clearTimeout(this.checkTimer)
      this.lastError = printer.end()
      return this.unhealthy ?? this.withLastError(`The app ended with ${how}.`)
    })
  }

  /** Null once it is healthy, and from then on its health is checked. Otherwise why it never was. */
  async awaitStart(): Promise<string | null> {
    const failure = await this.app.awaitStart()
    if (failure) return this.ended.then(() => this.withLastError(failure))
    if (listensBeyondLoopback(this.app.process.port)) this.log.note(EXPOSURE_WARNING)
    this.checkLater(0)
    return null
  }

  /** Lets it finish the requests that it has, for up to `drainSeconds`, and then ends it. */
  async stop(drainSeconds: number): Promise<void> {
    clearTimeout(this.checkTimer)
    if (drainSeconds > 0) await this.app.drain(drainSeconds)
    this.stopping ??= this.app.stop().then(async ({ killed }) => {
      await this.ended
      if (killed)
        this.log.note(
          `The app was still running ${this.runtime.settings.stopSeconds} s after SIGTERM, and was killed.`,
        )
    })
    return this.stopping
  }

  private checkLater(failures: number): void {
    this.checkTimer = setTimeout(async () => {
      const fault = await this.app.check()
      if (this.stopping || !this.app.process.alive) return
      if (fault === null) return this.checkLater(0)
      this.log.note(`Health check ${failures + 1} of ${FAILED_CHECKS} failed: ${fault}.`)
      if (failures + 1 < FAILED_CHECKS) return this.checkLater(failures + 1)
      this.unhealthy = `The app failed ${FAILED_CHECKS} health checks in a row: ${fault}.`
      await this.stop(0)
    }, this.runtime.settings.checkSeconds * 1000)
  }

  private withLastError(sentence: string): string {
    return this.lastError ? `${sentence} It printed: ${this.lastError}` : sentence
  }
}
