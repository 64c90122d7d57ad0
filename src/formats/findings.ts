import { Refusal } from '../model/refusal'
import type { Check } from '../model/report'

interface Finding {
  status: 'pass' | 'warn' | 'fail'
  /** Its first line stands alone. */
  text: string
}

/** A file of the package, or a line of one. */
export interface Place {
  file: string
  line?: number | null
}

// A generated manifest may have one fault thousands of times.
const MOST_SHOWN = 200

/** Collects what the validator finds, and groups it into checks. */
export class Findings<CheckName extends string> {
  private readonly byCheck = new Map<CheckName, Map<string, Finding>>()
  /** Counts every call of `fail`, so that a reader can tell whether its part was sound. */
  failures = 0

  /** `passes` holds what each check says when it finds nothing. */
  constructor(private readonly passes: Record<CheckName, string>) {}

  fail(check: CheckName, place: Place | null, text: string): void {
    this.failures++
    this.add(check, 'fail', place, text)
  }

  warn(check: CheckName, place: Place | null, text: string): void {
    this.add(check, 'warn', place, text)
  }

  /** Adds to the details of a check without changing its status. */
  note(check: CheckName, text: string): void {
    this.add(check, 'pass', null, text)
  }

  /** Awaits a step. Its `Refusal` fails the check, and gives null. */
  async unlessRefused<T>(check: CheckName, step: Promise<T>): Promise<T | null> {
    try {
      return await step
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      const reasons = error.problems.map(({ message }) => message)
      this.fail(check, null, withLines(error.message, reasons))
      return null
    }
  }

  /** The check as found. `passed` replaces its usual message for a pass. */
  check(name: CheckName, passed: string = this.passes[name]): Check {
    const all = [...(this.byCheck.get(name)?.values() ?? [])]
    const having = (status: Finding['status']): Finding[] => all.filter((found) => found.status === status)
    const faults = [...having('fail'), ...having('warn')]
    const texts = [...faults, ...having('pass')].map(({ text }) => text)
    const shown = texts.slice(0, MOST_SHOWN)
    if (texts.length > shown.length) shown.push(`… and ${texts.length - shown.length} more.`)

    const [first] = faults
    if (!first) return { name, status: 'pass', message: passed, details: shown.join('\n') || null }
    const [headline = '', ...rest] = first.text.split('\n')
    if (faults.length === 1) {
      const details = [...rest, ...shown.slice(1)].join('\n') || null
      return { name, status: first.status, message: headline, details }
    }
    const message = `${headline} (and ${faults.length - 1} more)`
    return { name, status: first.status, message, details: shown.join('\n') }
  }

  /** For a check that could run only in part: what it found, or else that it was skipped. */
  partialCheck(name: CheckName, reason: string): Check {
    const check = this.check(name)
    return check.status === 'pass' ? { ...check, status: 'skip', message: reason } : check
  }

  private add(check: CheckName, status: Finding['status'], place: Place | null, sentence: string): void {
    const text = place ? `${place.file}${place.line ? `:${place.line}` : ''}: ${sentence}` : sentence
    const found = this.byCheck.get(check) ?? new Map<string, Finding>()
    this.byCheck.set(check, found.set(text, { status, text }))
  }
}

/** A headline with indented lines below it. */
export function withLines(headline: string, lines: string[]): string {
  return [headline, ...lines.flatMap((text) => text.trimEnd().split('\n')).map((line) => `  ${line}`)].join(
    '\n',
  )
}
