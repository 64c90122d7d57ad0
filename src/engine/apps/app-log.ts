import type { LogEntry } from '../../model/job'
import { grouped } from '../../model/wording'
import type { Masker } from '../secrets/masker'
import type { AppLogEntry, LogFiles } from './log-files'

const KEPT_ENTRIES = 100
const LONGEST_LINE = 8192
const PER_SECOND = { lines: 1000, characters: 256 * 1024 }
/** Of what is over that rate, the end is kept: it tells why an app crashed. */
const KEPT_OF_FLOOD = { lines: 30, characters: 4096 }
const WRITE_MS = 100

/** What one process prints, on its way into the log. */
export interface Printer {
  print(entry: LogEntry): void
  /** When the process has ended. Gives the last error that it printed. */
  end(): string | null
}

/** An app's log. However fast the app prints, memory, disk and listeners get only so much. */
export class AppLog {
  readonly listeners = new Set<(entry: AppLogEntry) => void>()
  private kept: AppLogEntry[] | null = null
  private unwritten: AppLogEntry[] = []
  private writeTimer: Timer | undefined
  private allowance = { ...PER_SECOND, until: 0 }
  private flood: { characters: number; end: string; kind: LogEntry['kind']; timer: Timer } | null = null

  constructor(
    private readonly files: LogFiles,
    private readonly onFault: (error: unknown) => void,
  ) {}

  /** The last 100 entries, or those of one day. */
  read(date?: string): AppLogEntry[] {
    if (date === undefined) return [...this.recent]
    this.write()
    return this.files.read(date)
  }

  dates(): string[] {
    this.write()
    this.files.prune()
    return this.files.dates()
  }

  note(text: string): void {
    this.endFlood()
    this.add('host', text)
  }

  printer(masker: Masker): Printer {
    const streams = { stdout: masker.stream(), stderr: masker.stream() }
    const unfinished = { stdout: '', stderr: '' }
    let lastError: string | null = null
    const take = (kind: LogEntry['kind'], masked: string): void => {
      const text = unfinished[kind] + masked
      const whole = text.lastIndexOf('\n') + 1
      const cut = text.length - whole > LONGEST_LINE ? text.length : whole
      unfinished[kind] = text.slice(cut)
      const end = kind === 'stderr' ? text.slice(0, cut).slice(-LONGEST_LINE) : ''
      lastError = end.match(/^(error|\w*Error): .{1,300}/gm)?.at(-1) ?? lastError
      this.addLines(kind, text.slice(0, cut))
    }
    return {
      print: ({ kind, chunk }) => take(kind, streams[kind].push(chunk)),
      end() {
        for (const kind of ['stdout', 'stderr'] as const) {
          const rest = streams[kind].end()
          if (rest || unfinished[kind]) take(kind, `${rest}\n`)
        }
        return lastError
      },
    }
  }

  close(): void {
    this.endFlood()
    this.write()
  }

  private get recent(): AppLogEntry[] {
    this.kept ??= this.files
      .dates()
      .slice(0, 2)
      .reverse()
      .flatMap((date) => this.files.read(date, KEPT_ENTRIES))
      .slice(-KEPT_ENTRIES)
    return this.kept
  }

  private addLines(kind: LogEntry['kind'], text: string): void {
    const now = performance.now()
    if (now > this.allowance.until) {
      this.endFlood()
      this.allowance = { ...PER_SECOND, until: now + 1000 }
    }
    let at = 0
    while (at < text.length && this.allowance.lines-- > 0 && this.allowance.characters > 0) {
      const next = text.indexOf('\n', at) + 1 || text.length
      this.add(kind, text.slice(at, next))
      this.allowance.characters -= Math.min(next - at, LONGEST_LINE)
      at = next
    }
    if (at === text.length) return
    this.flood ??= {
      characters: 0,
      end: '',
      kind,
      timer: setTimeout(() => this.endFlood(), this.allowance.until - now),
    }
    this.flood.characters += text.length - at
    this.flood.end = (this.flood.end + text.slice(at).slice(-KEPT_OF_FLOOD.characters)).slice(
      -KEPT_OF_FLOOD.characters,
    )
    this.flood.kind = kind
  }

  private endFlood(): void {
    if (!this.flood) return
    const { characters, end, kind, timer } = this.flood
    this.flood = null
    clearTimeout(timer)
    const lines = end
      .split(/(?<=\n)/)
      .slice(characters > end.length ? 1 : 0)
      .slice(-KEPT_OF_FLOOD.lines)
    const lost = characters - lines.join('').length
    if (lost > 0)
      this.add('host', `The app prints faster than its log keeps: ${grouped(lost)} characters are left out.`)
    for (const line of lines) this.add(kind, line)
  }

  private add(kind: AppLogEntry['kind'], line: string): void {
    const text =
      line.length > LONGEST_LINE
        ? `${line.slice(0, LONGEST_LINE).toWellFormed()}…`
        : line.replace(/\r?\n$/, '')
    const entry = { time: Date.now(), text, kind }
    if (this.recent.push(entry) > KEPT_ENTRIES) this.recent.shift()
    this.unwritten.push(entry)
    this.writeTimer ??= setTimeout(() => this.write(), WRITE_MS)
    for (const listener of this.listeners) listener(entry)
  }

  private write(): void {
    clearTimeout(this.writeTimer)
    this.writeTimer = undefined
    try {
      if (this.unwritten.length > 0) this.files.append(this.unwritten.splice(0))
    } catch (error) {
      this.onFault(error)
    }
  }
}
