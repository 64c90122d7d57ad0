import { closeSync, readSync } from 'node:fs'
import type { Progress } from '../../model/job'
import { isRecord } from '../../model/values/value'
import { cutAt } from '../../model/wording'
import { openJobFile } from './job-files'

/** Only the newest line is shown, so a job that writes a flood is read from near its end. */
const WINDOW_BYTES = 64 * 1024
const LONGEST_MESSAGE = 1000

/** Follows `out/progress.jsonl`: skips a bad line, and holds an unfinished one. */
export class ProgressTail {
  private offset = 0

  constructor(
    private readonly root: string,
    private readonly onProgress: (progress: Progress) => void,
  ) {}

  read(): void {
    const file = openJobFile(`${this.root}/out/progress.jsonl`)
    if (!file) return
    // A file that shrank was opened anew for writing.
    const from = Math.max(file.size < this.offset ? 0 : this.offset, file.size - WINDOW_BYTES)
    const bytes = Buffer.alloc(file.size - from)
    readSync(file.descriptor, bytes, 0, bytes.length, from)
    closeSync(file.descriptor)
    const end = bytes.lastIndexOf('\n') + 1
    this.offset = from + end
    for (const line of bytes.toString('utf8', 0, end).split('\n').reverse()) {
      const progress = readLine(line)
      if (progress) {
        this.onProgress(progress)
        return
      }
    }
  }
}

function readLine(line: string): Progress | null {
  let parsed: unknown
  try {
    parsed = JSON.parse(line)
  } catch {
    return null
  }
  if (!isRecord(parsed)) return null
  const count = (value: unknown): number | null => (Number.isFinite(value) ? (value as number) : null)
  const message = typeof parsed.message === 'string' ? cutAt(parsed.message, LONGEST_MESSAGE) : null
  const progress = { step: count(parsed.step), total: count(parsed.total), message }
  return progress.step === null && message === null ? null : progress
}
