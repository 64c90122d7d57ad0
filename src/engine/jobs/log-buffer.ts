import type { LogEntry } from '../../model/job'
import { describeLimit, type Limits } from '../../model/limits'
import { grouped } from '../../model/wording'

/** What an entry costs besides its text, so that a flood of tiny ones is bounded too. */
const ENTRY_BYTES = 24

const sizeOf = ({ chunk }: LogEntry): number => Buffer.byteLength(chunk) + ENTRY_BYTES

/** Keeps the start and the end of a job's log. The start is passed on as it comes; the end, once it is known. */
export class LogBuffer {
  private unsent: LogEntry[] = []
  private startRoom: number
  private end: LogEntry[] = []
  private endBytes = 0
  private droppedBytes = 0

  constructor(private readonly limits: Limits) {
    this.startRoom = limits.logBytes / 2
  }

  add(entry: LogEntry): void {
    if (this.end.length === 0 && sizeOf(entry) <= this.startRoom) {
      this.startRoom -= append(this.unsent, entry)
      return
    }
    this.endBytes += append(this.end, entry)
    // Trimmed in large steps, so that the cost stays linear.
    if (this.endBytes > this.limits.logBytes) this.trimEnd()
  }

  /** What has come since the last call. */
  take(): LogEntry[] {
    return this.unsent.splice(0)
  }

  /** All that is left, when the job is over. */
  takeRest(): LogEntry[] {
    this.trimEnd()
    const left = `${grouped(this.droppedBytes)} bytes are left out here`
    const notice = `\n[${left}: the log is longer than ${describeLimit(this.limits, 'logBytes')}]\n`
    const gap: LogEntry[] = this.droppedBytes > 0 ? [{ kind: 'stderr', chunk: notice }] : []
    return [...this.take(), ...gap, ...this.end.splice(0)]
  }

  private trimEnd(): void {
    let excess = this.endBytes - (this.limits.logBytes / 2 + this.startRoom)
    let dropped = 0
    for (const entry of this.end) {
      if (excess <= 0) break
      const bytes = Buffer.from(entry.chunk)
      const cut = Math.min(Math.ceil(excess), bytes.length)
      const freed = cut === bytes.length ? sizeOf(entry) : cut
      if (cut === bytes.length) dropped++
      else entry.chunk = bytes.toString('utf8', cut).replace(/^\uFFFD+/, '')
      this.droppedBytes += cut
      this.endBytes -= freed
      excess -= freed
    }
    this.end = this.end.slice(dropped)
  }
}

/** Joins neighbours of one kind. Gives the bytes added. */
function append(entries: LogEntry[], entry: LogEntry): number {
  const last = entries.at(-1)
  if (last?.kind !== entry.kind) {
    entries.push({ ...entry })
    return sizeOf(entry)
  }
  last.chunk += entry.chunk
  return sizeOf(entry) - ENTRY_BYTES
}
