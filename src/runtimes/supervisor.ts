import type { Resources } from '../model/definition'
import type { EndedStatus, JobError } from '../model/job'
import { ProcessTable, signalEach } from './process-tree'

const TICK_MS = 50
const GRACE_MS = 5000
/** A short timeout is meant for the calculation, and should not fail a slow import. */
const LEAST_START_SECONDS = 120
const MB = 1024 * 1024

/** Why a job was ended from outside. */
export interface Stop {
  status: Exclude<EndedStatus, 'completed'>
  error: JobError
}

export const CANCELLED: Stop = {
  status: 'cancelled',
  error: { type: 'Cancelled', error: 'The job was cancelled.', traceback: null },
}

const ADVICE = {
  memory: 'Raise resources.memory_mb or the tier.',
  timeout: 'Raise resources.timeout or the tier.',
}

function timedOut(message: string): Stop {
  return { status: 'timeout', error: { type: 'Timeout', error: message, traceback: null } }
}

export function outOfMemory({ memoryMb }: Resources, advice = ADVICE): Stop {
  const error = `The job used more than its memory limit of ${memoryMb} MB. ${advice.memory}`
  return { status: 'failed', error: { type: 'MemoryLimit', error, traceback: null } }
}

export interface Supervised {
  /** The root of the process tree. It is ours, and the job is what runs below it. Null when a container engine holds the tree, and its memory. */
  pid: number | null
  /** Where the limits are set, when that is not the manifest's `resources`. */
  advice?: typeof ADVICE
  /** Asks the job to stop, where a SIGTERM to all below `pid` is not the way. */
  terminate?(): void
  kill(): void
}

/** Holds one job to its time and memory limits. */
export class Watch {
  stop: Stop | null = null
  private readonly createdAt = performance.now()
  private startedAt: number | null = null
  private killAt = Number.POSITIVE_INFINITY
  private peakBytes = 0

  constructor(
    private readonly process: Supervised,
    private readonly resources: Resources,
    private readonly onTick: () => void,
  ) {}

  /** The process is ready, and the job's own time starts to count. */
  started(): void {
    this.startedAt ??= performance.now()
  }

  get elapsedMs(): number {
    return this.startedAt === null ? 0 : performance.now() - this.startedAt
  }

  /** The time so far as a job's record gives it, to the microsecond. */
  get durationMs(): number {
    return Math.round(this.elapsedMs * 1000) / 1000
  }

  /** SIGTERM, then SIGKILL after the grace period. */
  terminate(stop: Stop): void {
    if (this.stop) return
    this.stop = stop
    this.killAt = performance.now() + GRACE_MS
    if (this.startedAt === null) this.process.kill()
    else if (this.process.terminate || this.process.pid === null) this.process.terminate?.()
    else signalEach(new ProcessTable().descendants(this.process.pid), 'SIGTERM')
  }

  /** Takes the peak that the job reports, which catches a spike between two ticks. Gives the MB used. */
  settleMemory(reportedBytes: number | undefined): number | null {
    if ((reportedBytes ?? 0) > this.resources.memoryMb * MB) this.stop ??= outOfMemory(this.resources)
    const bytes = Math.max(reportedBytes ?? 0, this.peakBytes)
    return bytes === 0 ? null : Math.round((bytes / MB) * 10) / 10
  }

  tick(now: number, table: () => ProcessTable): void {
    if (now - this.createdAt < TICK_MS) return
    this.onTick()
    const { memoryMb, timeoutSeconds } = this.resources
    const { pid, advice = ADVICE } = this.process
    const bytes = pid === null ? 0 : table().residentBytes(pid, memoryMb * MB)
    this.peakBytes = Math.max(this.peakBytes, bytes)
    const startSeconds = Math.max(timeoutSeconds, LEAST_START_SECONDS)
    if (bytes > memoryMb * MB || now > this.killAt) {
      this.stop ??= outOfMemory(this.resources, advice)
      this.process.kill()
    } else if (this.elapsedMs > timeoutSeconds * 1000) {
      this.terminate(timedOut(`The job timed out after ${timeoutSeconds} s. ${advice.timeout}`))
    } else if (this.startedAt === null && now - this.createdAt > startSeconds * 1000) {
      this.terminate(timedOut(`The job timed out: its code had not loaded after ${startSeconds} s.`))
    }
  }
}

/** One timer for all running jobs. A job that ends within a tick costs nothing to watch. */
export class Supervisor {
  private readonly watches = new Set<Watch>()
  private timer: Timer | null = null

  watch(process: Supervised, resources: Resources, onTick: () => void): Watch {
    const watch = new Watch(process, resources, onTick)
    this.watches.add(watch)
    this.timer ??= setInterval(() => this.tick(), TICK_MS).unref()
    return watch
  }

  unwatch(watch: Watch): void {
    this.watches.delete(watch)
  }

  private tick(): void {
    if (this.watches.size === 0 && this.timer) {
      clearInterval(this.timer)
      this.timer = null
    }
    const now = performance.now()
    let table: ProcessTable | undefined
    for (const watch of this.watches) watch.tick(now, () => (table ??= new ProcessTable()))
  }
}
