import { isDiskFull } from '../../model/full-disk'
import type { LogEntry, Progress } from '../../model/job'
import type { Values } from '../../model/values/value'
import type { SoFar } from '../../store/job-output'
import type { Job } from '../../store/job-record'
import type { EngineContext } from '../context'
import type { Masker } from '../secrets/masker'
import { LogBuffer } from './log-buffer'

const SAVE_AFTER_MS = 40
/** Outputs that grow are saved less and less often, so that saving takes a bounded share of the time. */
const PAUSE_PER_SAVE = 20
const LONGEST_PAUSE_MS = 30_000
const FULL_DISK_PAUSE_MS = 1000
const KINDS = ['stdout', 'stderr'] as const

/** Saves what a running job says in batches, with its secrets masked, and tells listeners after each. */
export class JobRecorder {
  private readonly log: LogBuffer
  private readonly streams: Record<LogEntry['kind'], ReturnType<Masker['stream']>>
  private unsaved: Partial<SoFar> = {}
  /** What found no room on the disk. The next save tries it again. */
  private unkept: LogEntry[] = []
  private isFinished = false
  private hasOutputs = false
  private pauseMs = SAVE_AFTER_MS
  private timer: Timer | undefined
  private saving: Promise<void> = Promise.resolve()

  constructor(
    private readonly context: EngineContext,
    private readonly job: Job,
    private readonly masker: Masker,
    /** Called with false when the job has been taken from this process, and nothing was stored. */
    private readonly onSaved: (isKept: boolean) => void,
    private readonly ensureRecord?: () => Promise<unknown>,
  ) {
    this.log = new LogBuffer(context.settings.limits)
    this.streams = { stdout: masker.stream(), stderr: masker.stream() }
  }

  /** After `finish`: whether some of the log never found room. */
  get hasLostLog(): boolean {
    return this.unkept.length > 0
  }

  addLog({ kind, chunk }: LogEntry): void {
    this.addMasked(kind, this.streams[kind].push(chunk))
    this.saveSoon()
  }

  setProgress(progress: Progress): void {
    this.unsaved.progress = this.masker.maskDeep(progress)
    this.saveSoon()
  }

  setOutputs(outputs: Values): void {
    this.unsaved.outputs = outputs
    this.hasOutputs = true
    this.saveSoon()
  }

  /** A job that did not complete keeps its outputs so far. One that did has them in its record. */
  finish(completed: boolean): Promise<void> {
    this.isFinished = true
    clearTimeout(this.timer)
    for (const kind of KINDS) this.addMasked(kind, this.streams[kind].end())
    if (completed && this.hasOutputs) this.unsaved.outputs = null
    return this.save(this.log.takeRest())
  }

  private addMasked(kind: LogEntry['kind'], chunk: string): void {
    if (chunk !== '') this.log.add({ kind, chunk })
  }

  private saveSoon(pauseMs = this.pauseMs): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined
      this.save(this.log.take())
    }, pauseMs)
  }

  private save(fresh: LogEntry[]): Promise<void> {
    let entries = fresh
    const { unsaved: soFar, job } = this
    this.unsaved = {}
    this.saving = this.saving
      .then(async () => {
        entries = [...this.unkept.splice(0), ...fresh]
        await this.ensureRecord?.()
        const start = performance.now()
        const isKept = await this.context.store.queue.save(job, { entries, soFar })
        const pause = (performance.now() - start) * PAUSE_PER_SAVE
        if (soFar.outputs) this.pauseMs = Math.min(Math.max(SAVE_AFTER_MS, pause), LONGEST_PAUSE_MS)
        this.onSaved(isKept)
      })
      .catch((error) => {
        if (isDiskFull(error)) this.unkept = entries
        if (this.hasLostLog && !this.isFinished) this.saveSoon(FULL_DISK_PAUSE_MS)
        this.context.onFault(error)
      })
    return this.saving
  }
}
