import type { Problem } from '../result'
import type { PortType } from '../types/port-type'
import { excerpt, subjectOf } from '../wording'
import { describeType, describeValue } from './describe'

const MAX_PROBLEMS = 50

/**
 * One pass over a value. Inputs are converted and held to their constraints; outputs are only checked
 * for their type. The place is kept as a stack, so a value that is fine costs no text.
 */
export class Walk {
  readonly steps: (string | number)[] = []
  private readonly found: Problem[] = []
  private abandoned = false

  constructor(
    readonly direction: 'input' | 'output',
    private readonly root = '',
  ) {}

  get path(): string {
    return this.steps.reduce<string>((path, step) => {
      if (typeof step === 'number') return `${path}[${step}]`
      return path ? `${path}.${excerpt(step)}` : excerpt(step)
    }, this.root)
  }

  get failed(): boolean {
    return this.found.length > 0
  }

  /** No more problems will be listed, so looking further is wasted. */
  get full(): boolean {
    return this.abandoned || this.found.length > MAX_PROBLEMS
  }

  get problems(): Problem[] {
    if (this.found.length <= MAX_PROBLEMS) return this.found
    const notice = { path: this.root, message: `Only the first ${MAX_PROBLEMS} problems are listed.` }
    return [...this.found.slice(0, MAX_PROBLEMS), notice]
  }

  /** Records a problem. The null stands in for the value, which no caller sees once a walk has failed. */
  add(problem: Problem): null {
    if (!this.full) this.found.push(problem)
    return null
  }

  /** Records a sentence about the current place, or about its child `key`. */
  report(predicate: string, key?: string | number): null {
    if (key !== undefined) this.steps.push(key)
    const { path } = this
    if (key !== undefined) this.steps.pop()
    const subject = this.direction === 'output' ? `The output ${path}` : subjectOf(path)
    return this.add({ path, message: `${subject} ${predicate}` })
  }

  /** Records a sentence about the whole value, and ends the walk. */
  abandon(predicate: string): null {
    const path = this.root || String(this.steps[0])
    this.add({ path, message: `${path} ${predicate}` })
    this.abandoned = true
    return null
  }

  mismatch(value: unknown, type: PortType, advice = ''): null {
    return this.report(`needs ${describeType(type)}, but got ${describeValue(value)}.${advice}`)
  }
}
