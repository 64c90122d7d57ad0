import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs'
import { join } from 'node:path'
import { localStamp } from '../../runtimes/app/app-folders'

const KEPT_DAYS = 7
const DAY_MS = 86_400_000
const LOG_FILE = /^(\d{4}-\d\d-\d\d)(\.1)?\.log$/

export interface AppLogEntry {
  time: number
  text: string
  kind: 'stdout' | 'stderr' | 'host'
}

const dateOf = (time: number): string => localStamp(time).slice(0, 10)

/** An app's log on disk: a JSON object a line, in two files a day, of which the older is dropped when both are full. */
export class LogFiles {
  private prunedOn = ''

  constructor(
    private readonly folder: string,
    private readonly bytesPerDay: number,
  ) {}

  append(entries: AppLogEntry[]): void {
    mkdirSync(this.folder, { recursive: true })
    for (const [date, ofDay] of Map.groupBy(entries, ({ time }) => dateOf(time))) {
      const [older, newer] = this.filesOf(date)
      const text = ofDay.map((entry) => `${JSON.stringify(entry)}\n`).join('')
      const size = statSync(newer, { throwIfNoEntry: false })?.size ?? 0
      if (size > 0 && size + Buffer.byteLength(text) > this.bytesPerDay / 2) renameSync(newer, older)
      appendFileSync(newer, text)
    }
    this.prune()
  }

  /** Newest first. */
  dates(): string[] {
    const names = existsSync(this.folder) ? readdirSync(this.folder) : []
    return [...new Set(names.flatMap((name) => LOG_FILE.exec(name)?.[1] ?? []))].sort().reverse()
  }

  read(date: string, last = Number.POSITIVE_INFINITY): AppLogEntry[] {
    const lines = this.filesOf(date)
      .filter(existsSync)
      .flatMap((file) => readFileSync(file, 'utf8').trimEnd().split('\n'))
    return lines.slice(-last).flatMap((line) => {
      try {
        return JSON.parse(line)
      } catch {
        // The server was killed while it wrote this one.
        return []
      }
    })
  }

  prune(): void {
    if (this.prunedOn === dateOf(Date.now())) return
    this.prunedOn = dateOf(Date.now())
    const expired = this.dates().filter((date) => date <= dateOf(Date.now() - KEPT_DAYS * DAY_MS))
    for (const file of expired.flatMap((date) => this.filesOf(date))) rmSync(file, { force: true })
  }

  private filesOf(date: string): [older: string, newer: string] {
    return [join(this.folder, `${date}.1.log`), join(this.folder, `${date}.log`)]
  }
}
