import { quote } from './wording'

const QUOTED = /"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'/y
const SPACE = /\s*/y

/** The text breaks the grammar. The message is a clause, to follow a colon. */
export class ScanError extends Error {}

/** `text` with everything in quotes emptied. */
export function withoutQuoted(text: string): string {
  return text.replace(new RegExp(QUOTED, 'g'), '""')
}

/** A cursor for the small bracketed grammars: type expressions and command-line values. */
export class Scanner {
  private position = 0

  constructor(private readonly text: string) {}

  /** Consumes what the sticky `pattern` matches after any white space. */
  match(pattern: RegExp): string | undefined {
    this.skipSpace()
    pattern.lastIndex = this.position
    const found = pattern.exec(this.text)?.[0]
    this.position += found?.length ?? 0
    return found
  }

  take(mark: string): boolean {
    this.skipSpace()
    if (!this.text.startsWith(mark, this.position)) return false
    this.position += mark.length
    return true
  }

  expect(mark: string): void {
    if (!this.take(mark)) this.fail(`"${mark}"`)
  }

  expectEnd(): void {
    this.skipSpace()
    if (this.position < this.text.length) this.fail('nothing more')
  }

  /** Consumes text in double quotes, with JSON's escapes, or in single quotes, with none. */
  quoted(): string | undefined {
    const found = this.match(QUOTED)
    if (!found?.startsWith('"')) return found?.slice(1, -1)
    try {
      return JSON.parse(found)
    } catch {
      throw new ScanError(`${quote(found.slice(1, -1))} holds a backslash or line break that is not escaped`)
    }
  }

  /** Reads comma-separated items up to and including `closer`. */
  items<T>(closer: string, readItem: () => T): T[] {
    const items: T[] = []
    while (!this.take(closer)) {
      items.push(readItem())
      if (this.take(closer)) break
      if (!this.take(',')) this.fail(`"," or "${closer}"`)
    }
    return items
  }

  fail(expected: string): never {
    const rest = this.text.slice(this.position)
    throw new ScanError(`expected ${expected} ${rest ? `at ${quote(rest)}` : 'at the end'}`)
  }

  private skipSpace(): void {
    SPACE.lastIndex = this.position
    SPACE.test(this.text)
    this.position = SPACE.lastIndex
  }
}
