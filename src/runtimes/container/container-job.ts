import type { LogEntry } from '../../model/job'
import type { RuntimeContext } from '../context'
import { LogTail } from '../listening/log-tail'
import { type Execution, endedBeforeStart, faultOf, type Outcome, type Task } from '../runtime'
import { CANCELLED, outOfMemory, type Watch } from '../supervisor'
import { collectFiles } from '../workspace/collect'
import { ProgressTail } from '../workspace/progress-tail'
import { Workspace } from '../workspace/workspace'
import type { Launch, Launcher, LaunchRequest } from './launcher'
import { type Ending, failedWith, readEnding } from './read-ending'

const KEPT_ERROR_CHARACTERS = 4000
/** Sooner than this there may be no process yet to take a SIGTERM. */
const SETTLE_MS = 100

/** Takes one task through a container: stages it, holds it to its limits, and gathers what it left. */
export class ContainerJob implements Execution {
  readonly outcome: Promise<Outcome>
  /** After the outcome, so that no caller waits for the clean-up. */
  readonly tidied: Promise<void>
  private readonly ended = Promise.withResolvers<Outcome>()
  private watch: Watch | null = null
  private state: 'preparing' | 'cancelled' | 'running' | 'exited' = 'preparing'
  private readonly lastErrors = new LogTail(KEPT_ERROR_CHARACTERS)

  constructor(
    private readonly task: Task,
    private readonly request: Omit<LaunchRequest, 'workspace'>,
    private readonly launcher: Launcher,
    private readonly context: RuntimeContext,
  ) {
    this.outcome = this.ended.promise
    // What cannot be removed now goes with the whole scratch folder.
    this.tidied = this.run().catch(() => {})
  }

  cancel(): void {
    const { watch } = this
    if (watch) {
      const terminate = (): unknown => this.state === 'running' && watch.terminate(CANCELLED)
      setTimeout(terminate, Math.max(0, SETTLE_MS - watch.elapsedMs))
    } else {
      // The image may be unpacking, which can take minutes.
      this.state = 'cancelled'
      this.ended.resolve(endedBeforeStart('cancelled', CANCELLED.error))
    }
  }

  private async run(): Promise<void> {
    let workspace: Workspace | undefined
    let launch: Launch | undefined
    try {
      workspace = new Workspace(this.context.scratch, { links: {}, keptTemporary: [] })
      if (this.task.files.length > 0) await workspace.stageFiles(this.task.files)
      workspace.stage(this.task)
      launch = await this.launcher({ ...this.request, workspace })
      const notAfter = await this.task.beforeStart?.()
      if (this.state === 'preparing') this.ended.resolve(await this.execute(launch, workspace.root, notAfter))
    } catch (error) {
      this.ended.resolve(endedBeforeStart('failed', faultOf(error)))
    }
    await launch?.dispose()
    await workspace?.removeInBackground()
  }

  private async execute({ start, interpreter }: Launch, root: string, notAfter?: number): Promise<Outcome> {
    const { task } = this
    const { supervisor, limits } = this.context
    const progress = new ProgressTail(root, task.onProgress)
    const process = start(notAfter)
    const watch = supervisor.watch(process, task.fn.resources, () => progress.read())
    watch.started()
    this.watch = watch
    this.state = 'running'
    const logged = Promise.all([this.log('stdout', process.stdout), this.log('stderr', process.stderr)])
    const exit = await process.exited
      .catch((error) => (watch.stop ? { code: null, outOfMemory: false } : Promise.reject(error)))
      .finally(() => {
        this.state = 'exited'
        supervisor.unwatch(watch)
        return logged
      })
    if (exit.outOfMemory) watch.stop ??= outOfMemory(task.fn.resources)
    const run = {
      durationMs: watch.durationMs,
      memoryUsedMb: watch.settleMemory(undefined),
      interpreter,
      sandboxed: true,
    }
    progress.read()
    const ending: Ending = watch.stop
      ? { ...watch.stop, outputs: null, errorClasses: [] }
      : readEnding({ code: exit.code, lastErrors: this.lastErrors.text }, root, task.fn, limits)
    try {
      return { ...run, ...ending, ...(await collectFiles(root, task, limits)) }
    } catch (error) {
      return { ...run, ...(ending.error ? ending : failedWith(faultOf(error))), files: [], artifacts: [] }
    }
  }

  private async log(kind: LogEntry['kind'], stream: ReadableStream<Uint8Array>): Promise<void> {
    const decoder = new TextDecoder()
    const add = (chunk: string): void => {
      if (chunk === '') return
      if (kind === 'stderr') this.lastErrors.add(chunk)
      this.task.onLog({ kind, chunk })
    }
    for await (const bytes of stream) add(decoder.decode(bytes, { stream: true }))
    add(decoder.decode())
  }
}
