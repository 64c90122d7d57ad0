import type { Limits } from '../../model/limits'
import { type Execution, endedBeforeStart, faultOf, type Outcome, type Task } from '../runtime'
import { CANCELLED, type Supervisor, type Watch } from '../supervisor'
import { collectFiles, readErrorFile, readOutputsFile } from '../workspace/collect'
import { ProgressTail } from '../workspace/progress-tail'
import { readReply, toJobError } from './reply'
import type { Answer, RunnerProcess } from './runner-process'

/** Where a job gets its parent, and hands it back. */
export interface Lease {
  take(): RunnerProcess | Promise<RunnerProcess>
  giveBack(runner: RunnerProcess, touchedWorkspace: boolean): void
}

/** Takes one task through a parent: stages it, holds it to its limits, and gathers what it left. */
export class PythonJob implements Execution {
  readonly outcome: Promise<Outcome>
  private watch: Watch | null = null
  private cancelled = false
  private answered = false
  private readonly ended = Promise.withResolvers<Outcome>()

  constructor(
    private readonly task: Task,
    private readonly lease: Lease,
    private readonly supervisor: Supervisor,
    private readonly limits: Limits,
  ) {
    this.outcome = this.ended.promise
    this.run().then(this.ended.resolve, (error) =>
      this.ended.resolve(endedBeforeStart('failed', faultOf(error))),
    )
  }

  cancel(): void {
    // Its parent may be serving another job by now.
    if (this.answered) return
    this.cancelled = true
    // Before there is a process, an environment may be building, which can take minutes.
    if (this.watch) this.watch.terminate(CANCELLED)
    else this.ended.resolve(endedBeforeStart('cancelled', CANCELLED.error))
  }

  private async run(): Promise<Outcome> {
    const { task } = this
    const runner = await this.lease.take()
    const { workspace } = runner
    let touched = task.files.length > 0
    try {
      const files = touched ? await workspace.stageFiles(task.files) : {}
      if (this.cancelled) return await this.outcome
      const { inputsJson, rebuilt } = workspace.stage(task)
      const progress = new ProgressTail(workspace.root, task.onProgress)
      const watch = this.supervisor.watch(runner, task.fn.resources, () => progress.read())
      this.watch = watch
      const head = JSON.stringify({ function: task.fn.name, files, rebuilt })
      const answer = await runner.send(`${head.slice(0, -1)},"inputs":${inputsJson}}`, {
        beforeSend: task.beforeStart,
        onReady: () => watch.started(),
        onLog: task.onLog,
      })
      this.supervisor.unwatch(watch)
      this.answered = true
      const outcome = this.readAnswer(answer, watch, runner)
      if (watch.stop || !runner.alive) await runner.end()
      touched ||= !runner.alive || (answer.kind === 'result' && answer.touchedWorkspace)
      if (!touched) return outcome
      progress.read()
      return { ...outcome, ...(await this.gather(outcome, workspace.root)) }
    } catch (error) {
      runner.kill()
      throw error
    } finally {
      this.lease.giveBack(runner, touched)
    }
  }

  private readAnswer(
    answer: Answer,
    watch: Watch,
    runner: RunnerProcess,
  ): Outcome & { returnedNothing: boolean } {
    const reply = readReply(answer, this.limits)
    const memoryUsedMb = watch.settleMemory(reply.peakBytes)
    const error = watch.stop?.error ?? (reply.error ? toJobError(reply.error) : null)
    return {
      status: watch.stop?.status ?? (error ? 'failed' : 'completed'),
      outputs: error || reply.error ? null : reply.outputs,
      returnedNothing: !reply.error && reply.returnedNothing === true,
      error,
      errorClasses: reply.error?.classes ?? [],
      files: [],
      artifacts: [],
      durationMs: watch.durationMs,
      memoryUsedMb,
      interpreter: runner.origin.interpreter,
      sandboxed: runner.sandboxed,
    }
  }

  /** What the workspace adds to an outcome: its files, and outputs or an error written the container's way. */
  private async gather(
    outcome: Outcome & { returnedNothing: boolean },
    root: string,
  ): Promise<Partial<Outcome>> {
    try {
      const kept = await collectFiles(root, this.task, this.limits)
      const exited = outcome.error?.type === 'Crash' || outcome.error?.type === 'SystemExit'
      const error = exited ? readErrorFile(root, this.limits) : null
      if (error) return { ...kept, error, errorClasses: [error.type] }
      const outputs = outcome.outputs && outcome.returnedNothing ? readOutputsFile(root, this.limits) : null
      return outputs ? { ...kept, outputs } : kept
    } catch (error) {
      return outcome.error ? {} : { status: 'failed', outputs: null, error: faultOf(error) }
    }
  }
}
