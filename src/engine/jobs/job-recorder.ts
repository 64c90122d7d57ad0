import type { LogEntry, Progress } from '../../model/job'
import type { EngineContext } from '../context'
import { LogBuffer } from './log-buffer'

const SAVE_AFTER_MS = 40

/** Saves a running job's log and progress in batches, and tells listeners after each. */
export class JobRecorder {
  private readonly log: LogBuffer
  private progress: Progress | null = null
  private timer: Timer | undefined
  private saving: Promise<void> = Promise.resolve()

  constructor(
    private readonly context: EngineContext,
    private readonly jobId: string,
    private readonly onSaved: () => void,
  ) {
    this.log = new LogBuffer(context.settings.limits)
  }

  addLog(entry: LogEntry): void {
    this.log.add(entry)
    this.saveSoon()
  }

  setProgress(progress: Progress): void {
    this.progress = progress
    this.saveSoon()
  }

  finish(): Promise<void> {
    clearTimeout(this.timer)
    return this.save(this.log.takeRest())
  }

  private saveSoon(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined
      this.save(this.log.take())
    }, SAVE_AFTER_MS)
  }

  private save(entries: LogEntry[]): Promise<void> {
    const { progress, jobId } = this
    const { jobOutput } = this.context.store
    this.progress = null
    this.saving = this.saving
      .then(async () => {
        if (entries.length > 0) await jobOutput.appendLog(jobId, entries)
        if (progress) await jobOutput.saveProgress(jobId, progress)
        this.onSaved()
      })
      .catch(this.context.onFault)
    return this.saving
  }
}
