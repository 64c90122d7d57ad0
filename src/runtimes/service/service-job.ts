import { setImmediate as nextTurn } from 'node:timers/promises'
import type { JobError, LogEntry } from '../../model/job'
import { getOwn } from '../../model/values/own-keys'
import type { Values } from '../../model/values/value'
import type { RuntimeContext } from '../context'
import { LogTail } from '../listening/log-tail'
import { type Execution, endedBeforeStart, faultOf, type Outcome, type Task } from '../runtime'
import { CANCELLED, type Watch } from '../supervisor'
import type { RunFolder } from './artifacts'
import { entryOf } from './launch'
import { LiveOutputs, mayStream } from './live-outputs'
import { RunFiles } from './run-files'
import { awaitingFiles, settleOutputs } from './settle-outputs'
import { ToolFault } from './tool-fault'
import type { Lease } from './tool-pool'
import { GRACE_SECONDS, type ToolProcess } from './tool-process'
import { readUploads } from './uploads'

const LAST_LINES = 30
const MEASURE_FILES_MS = 1000
const ADVICE = {
  memory: 'Raise max_memory_mb in tool.json.',
  timeout: `Raise max_runtime_seconds in tool.json; a run gets ${GRACE_SECONDS} s more than that.`,
}
const FILES_LEFT_OUT: LogEntry = {
  kind: 'stderr',
  chunk:
    "[New files in PIXIE_RUN_ARTEFACTS_DIR that no output names are left out, as the tool's process also serves another user. Write them to the run's own folder.]\n",
}

type Gathered = Pick<Outcome, 'outputs' | 'files' | 'artifacts'> & { fault: unknown }

/** Takes one task through a tool's process, which other jobs may be using at the same time. */
export class ServiceJob implements Execution {
  readonly outcome: Promise<Outcome>
  private readonly halt = new AbortController()
  private readonly halted = Promise.withResolvers<null>()
  private readonly tail = new LogTail()
  private watch: Watch | null = null
  private folder: RunFolder | null = null
  private live: LiveOutputs | null = null
  /** A tool may answer with a run id of its own. */
  private runId: string
  private phase: 'starting' | 'running' | 'streaming' | 'answered' = 'starting'
  private measuredAt = performance.now()

  constructor(
    private readonly task: Task,
    private readonly lease: Lease,
    private readonly context: RuntimeContext,
  ) {
    this.runId = task.id
    this.outcome = this.run()
      .catch((error) => endedBeforeStart('failed', faultOf(error)))
      .finally(() => lease.release())
  }

  cancel(): void {
    if (this.phase === 'answered') return
    if (this.watch) this.watch.terminate(CANCELLED)
    else this.abandon()
  }

  private async run(): Promise<Outcome> {
    // Before there is a process, an environment may be building, which can take minutes.
    const tool = await Promise.race([this.halted.promise, this.lease.process])
    if (!tool) return endedBeforeStart('cancelled', CANCELLED.error)
    const hear = (entry: LogEntry): void => {
      this.tail.add(entry.chunk)
      this.task.onLog(entry)
    }
    const leave = tool.audience.join(this.task.user, hear)
    const watch = this.startWatch(tool)
    try {
      const failure = await this.converse(tool, watch).catch((fault) => ({ fault }))
      const { durationMs } = watch
      this.phase = 'answered'
      this.context.supervisor.unwatch(watch)
      const { fault, ...gathered } = await this.gather(tool, watch.stop ?? failure?.fault)
      // uvicorn prints a traceback after it has sent its 500, and before it answers the next request.
      if (fault instanceof ToolFault && tool.process.alive) await tool.process.http.statusOf('/healthz', 1)
      // What the tool printed before it answered is in the pipe by now.
      await nextTurn()
      const error = fault ? this.errorOf(fault, tool) : null
      return {
        ...gathered,
        status: watch.stop?.status ?? (error ? 'failed' : 'completed'),
        error,
        errorClasses: [],
        durationMs,
        memoryUsedMb: watch.settleMemory(undefined),
        interpreter: tool.launch.interpreter,
        sandboxed: tool.launch.sandboxed,
      }
    } finally {
      leave()
      if (this.folder) tool.artifacts.end(this.folder)
    }
  }

  private async converse(tool: ToolProcess, watch: Watch): Promise<undefined> {
    const { task } = this
    const { signal } = this.halt
    await Promise.race([this.halted.promise, tool.ready()])
    const uploads = await readUploads(task, tool.launch.root)
    const notAfter = task.beforeStart && (await task.beforeStart())
    if (watch.stop) return
    this.folder = tool.artifacts.begin(task.id)
    this.phase = 'running'
    watch.started()
    const request = { id: task.id, artifactsFolder: this.folder.seen, inputs: task.inputs, uploads }
    const reply = await tool.run(request, signal, notAfter)
    const live = new LiveOutputs(task.fn.outputs, reply, this.context.limits)
    this.live = live
    if (watch.stop || !task.fn.outputs.some(mayStream)) return
    if (typeof reply.run_id === 'string' && reply.run_id !== '') this.runId = reply.run_id
    this.phase = 'streaming'
    await tool.stream(
      this.runId,
      (event) => {
        const next = live.apply(event)
        this.show(live.values)
        return next
      },
      signal,
    )
    live.finish()
  }

  private show(outputs: Values): void {
    this.task.onOutputs(outputs)
    const port = this.task.fn.outputs.find(({ widget }) => widget?.kind === 'progress')
    const share = port && getOwn(outputs, port.name)
    if (typeof share !== 'number') return
    const step = Math.round(Math.min(100, Math.max(0, share > 1 ? share : share * 100)))
    this.task.onProgress({ step, total: 100, message: null })
  }

  /** A job that fails keeps its files, and the outputs that it had. */
  private async gather(tool: ToolProcess, earlier: unknown): Promise<Gathered> {
    const { task, folder } = this
    const values = this.live?.values ?? {}
    const gathered: Gathered = { outputs: null, files: [], artifacts: [], fault: earlier }
    try {
      if (!folder) return gathered
      using left = new RunFiles(
        tool,
        folder,
        values,
        awaitingFiles(task.fn.outputs, values),
        this.context.limits,
      )
      if (folder.wasDenied) task.onLog(FILES_LEFT_OUT)
      if (earlier) gathered.artifacts = await left.keepAll(task.keepFile)
      else {
        if (entryOf(task.fn).servesFiles)
          await left.download(AbortSignal.timeout(task.fn.resources.timeoutSeconds * 1000))
        const { problems, ...kept } = await settleOutputs(task, values, left)
        Object.assign(gathered, kept)
        if (problems.length === 0) return { ...gathered, outputs: values }
        gathered.fault = new ToolFault('BadOutput', problems.join(' '))
      }
    } catch (fault) {
      gathered.fault ??= fault
    }
    if (this.live) task.onOutputs(values)
    return gathered
  }

  private errorOf(fault: unknown, tool: ToolProcess): JobError {
    const stop = this.watch?.stop
    if (stop === CANCELLED) return stop.error
    const own = fault instanceof ToolFault ? { type: fault.type, error: fault.message } : faultOf(fault)
    // Another job may have heard the start's output. What came after it may be another user's.
    const tail = tool.isHealthy ? this.tail : tool.process.tail
    return { ...(stop?.error ?? own), traceback: tail.lastLines(LAST_LINES) || null }
  }

  private startWatch(tool: ToolProcess): Watch {
    const { resources } = this.task.fn
    const supervised = {
      pid: tool.process.pid,
      advice: ADVICE,
      terminate: () => this.interrupt(tool),
      kill: () => {
        if (this.watch?.stop?.error.type === 'MemoryLimit') tool.process.kill()
        if (this.phase !== 'starting') this.lease.condemn()
        this.abandon()
      },
    }
    const limits = { ...resources, timeoutSeconds: resources.timeoutSeconds + GRACE_SECONDS }
    this.watch = this.context.supervisor.watch(supervised, limits, () => this.measureFiles(tool))
    return this.watch
  }

  /** After a cancel the watch gives the tool its grace period. A run past a limit has had that already. */
  private async interrupt(tool: ToolProcess): Promise<void> {
    const asked = tool.cancel(this.runId)
    if (this.watch?.stop !== CANCELLED) {
      this.lease.condemn()
      this.abandon()
    } else if (!(await asked) && this.phase === 'streaming') this.abandon()
  }

  private abandon(): void {
    this.halted.resolve(null)
    this.halt.abort()
  }

  private measureFiles(tool: ToolProcess): void {
    if (!this.folder || performance.now() - this.measuredAt < MEASURE_FILES_MS) return
    this.measuredAt = performance.now()
    const excess = tool.artifacts.excessOf(this.folder)
    if (!excess) return
    this.watch?.terminate({ status: 'failed', error: { type: 'FileLimit', error: excess, traceback: null } })
    tool.process.kill()
  }
}
