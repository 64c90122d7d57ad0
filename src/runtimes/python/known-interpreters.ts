import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

export interface Interpreter {
  /** Such as `3.12.1`. */
  version: string
  /** The real program, behind any link or virtual environment. */
  executable: string
  prefix: string
}

/** What interpreters said of themselves, kept so that a command need not start each one to ask again. */
export class KnownInterpreters {
  constructor(private readonly folder: string) {}

  get(path: string): Interpreter | null {
    try {
      return JSON.parse(readFileSync(this.fileOf(path), 'utf8'))
    } catch {
      return null
    }
  }

  add(path: string, interpreter: Interpreter): void {
    // A shim may start another interpreter next time.
    if (interpreter.executable !== path) return
    try {
      const file = this.fileOf(path)
      mkdirSync(this.folder, { recursive: true })
      writeFileSync(`${file}.${process.pid}`, JSON.stringify(interpreter))
      renameSync(`${file}.${process.pid}`, file)
    } catch {
      // It is asked again next time.
    }
  }

  /** An upgrade replaces the program, and so changes this name. */
  private fileOf(path: string): string {
    const { ino, ctimeMs, size } = statSync(path)
    return join(this.folder, `${Bun.SHA256.hash([path, ino, ctimeMs, size].join(), 'hex').slice(0, 24)}.json`)
  }
}
