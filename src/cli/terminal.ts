import { writeJson } from '../model/json'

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

  /** Writes a piece of a result that comes bit by bit. */
  stream(text: string): void {
    this.write(process.stdout, text)
  }

  /** A line for the person, beside the result. */
  note(text: string): void {
    this.endLine()
    this.log(`${text}\n`)
  }

  /** Text for standard error that may stop in the middle of a line. */
  log(text: string): void {
    if (!text) return
    this.eraseStatus()
    this.write(process.stderr, text)
    this.atLineStart = text.endsWith('\n')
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
