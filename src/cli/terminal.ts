import { writeJson } from '../model/json'
import { printableLog } from './printable'

const ERASE_LINE = '\r\x1b[2K'

/** The one way to standard output, which holds the result, and to standard error, which holds the rest. */
export class Terminal {
  private resultWritten = false
  private statusShown = false
  private atLineStart = true
  private readonly lastWrites = new Map<NodeJS.WriteStream, Promise<unknown>>()

  constructor(readonly wantsJson: boolean) {
    // A reader that has seen enough (`| head`) is no error, and must not cut our clean-up short.
    for (const stream of [process.stdout, process.stderr]) stream.on('error', this.noteWriteError)
  }

  /** Why output was lost, such as a full disk. */
  writeError: Error | undefined

  /** Prints the command's result in the form asked for. With `--json`, only the first one counts. */
  result(value: unknown, text: string | (() => string)): void {
    if (!this.wantsJson) {
      const lines = typeof text === 'string' ? text : text()
      this.endLine()
      if (lines) this.write(process.stdout, `${lines}\n`)
    } else if (!this.resultWritten) {
      this.endLine()
      this.write(process.stdout, `${writeJson(value, 2)}\n`)
    }
    this.resultWritten = true
  }

  /** A piece of a job's log. A file or a pipe gets it untouched. */
  jobLog(chunk: string, to: 'stdout' | 'stderr'): void {
    const text = process[to].isTTY ? printableLog(chunk) : chunk
    if (to === 'stderr') this.log(text)
    else this.write(process.stdout, text)
  }

  /** Reads one line from the terminal. Its end counts as an empty answer. */
  async ask(question: string): Promise<string> {
    this.endLine()
    this.log(question)
    for await (const line of console) {
      this.atLineStart = true
      return line.trim()
    }
    return ''
  }

  /** A line for the person, beside the result. */
  note(text: string): void {
    this.endLine()
    this.log(`${text}\n`)
  }

  /** A line that the next output replaces. Only a terminal gets it. */
  status(line: string): void {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb' || !this.atLineStart) return
    // With wrapping off, a long line is cut at the edge and can still be erased.
    this.write(process.stderr, `${ERASE_LINE}\x1b[?7l${line}\x1b[?7h`)
    this.statusShown = true
  }

  /** Resolves once a slow reader has taken everything. */
  async flush(): Promise<void> {
    this.endLine()
    await Promise.all(this.lastWrites.values())
  }

  /** Text for standard error that may stop in the middle of a line. */
  private log(text: string): void {
    if (!text) return
    this.eraseStatus()
    this.write(process.stderr, text)
    this.atLineStart = text.endsWith('\n')
  }

  private endLine(): void {
    this.eraseStatus()
    if (!this.atLineStart) this.log('\n')
  }

  private eraseStatus(): void {
    if (this.statusShown) this.write(process.stderr, ERASE_LINE)
    this.statusShown = false
  }

  private write(stream: NodeJS.WriteStream, text: string): void {
    this.lastWrites.set(
      stream,
      new Promise<Error | null | undefined>((resolve) => stream.write(text, resolve)).then(
        this.noteWriteError,
      ),
    )
  }

  private readonly noteWriteError = (error?: NodeJS.ErrnoException | null): void => {
    if (error && error.code !== 'EPIPE') this.writeError ??= error
  }
}
