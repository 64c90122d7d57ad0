import { convert } from '../units/convert'
import { readableValue } from '../units/display'
import type { Value } from '../values/value'
import { counted, excerpt } from '../wording'
import { type Domain, inputText, scanOf } from './domain'
import type { Goal } from './goal'
import { bracketsOf, type Judged, type Question, type Trial, toleranceOf } from './search'

const SHOWN_DIGITS = 6
const LISTED_CROSSINGS = 3

/** A number of the output, in the unit that the target was written in. */
export function inShownUnit(amount: number, { unit, shownUnit }: Pick<Goal, 'unit' | 'shownUnit'>): number {
  try {
    return unit && shownUnit ? convert(amount, unit, shownUnit) : amount
  } catch {
    // Beyond the range of numbers in that unit.
    return Math.abs(amount) > 1 ? amount * Number.POSITIVE_INFINITY : 0
  }
}

/** With as many digits as it takes to show on which side of the target it lies. */
export function outputText(output: Value, goal: Goal): string {
  const suffix = goal.shownUnit ? ` ${goal.shownUnit}` : ''
  if (typeof output === 'bigint' && goal.unit) return `${output} ${goal.unit}`
  if (typeof output !== 'number' || typeof goal.target !== 'number')
    return excerpt(readableValue(output, undefined))
  const [amount, target] = [inShownUnit(output, goal), inShownUnit(goal.target, goal)]
  if (Number.isSafeInteger(amount)) return `${amount}${suffix}`
  for (let digits = SHOWN_DIGITS; digits < 17; digits++) {
    const rounded = Number(amount.toPrecision(digits))
    if (Math.sign(rounded - target) === Math.sign(amount - target)) return `${rounded}${suffix}`
  }
  return `${amount}${suffix}`
}

function bestOf({ domain, prefer }: Question): string {
  if (domain.kind === 'range' || domain.numeric) return prefer
  return prefer === 'smallest' ? 'first' : 'last'
}

export function questionText(question: Question): string {
  return `The ${bestOf(question)} ${question.keys.join('.')} with ${question.goal.text}`
}

const isExhaustive = (domain: Domain): boolean =>
  domain.kind === 'choices' || (domain.whole && domain.scanCount > domain.to - domain.from)

/** The sentences of a verdict. */
export class Words {
  private readonly input: string
  private readonly output: string
  private readonly domain: Domain
  private readonly goal: Goal
  private readonly unknown: Judged[]

  constructor(
    private readonly question: Question,
    private readonly judged: Judged[],
  ) {
    this.domain = question.domain
    this.goal = question.goal
    this.input = question.keys.join('.')
    this.output = this.goal.keys.join('.')
    this.unknown = judged.filter(({ standing }) => standing === 'unknown')
  }

  found(answer: Judged, isOver: boolean): string {
    const gives = `${this.setting(answer)} gives ${this.result(answer)}`
    if (!isOver)
      return `${gives}, which meets ${this.goal.text}. The search did not finish, so it may not be the ${bestOf(this.question)}.`
    const isProven =
      isExhaustive(this.domain) && this.judged.slice(0, this.judged.indexOf(answer)).every(isKnown)
    return `${gives}. It is the ${bestOf(this.question)} ${this.noun} ${isProven ? 'that meets' : 'found to meet'} ${this.goal.text}.`
  }

  notFound(closest: Judged | null, isOver: boolean): string {
    if (this.judged.length === 0) return 'No value has been tried.'
    if (!this.judged.some(isKnown))
      return `No run gave a value for ${this.output}, so nothing is known of ${this.goal.text}.`
    const isProven = isOver && isExhaustive(this.domain) && this.unknown.length === 0
    const nearest = closest ? ` The closest is ${this.setting(closest)}, with ${this.result(closest)}.` : ''
    const claim = `No ${this.noun} of ${this.input} ${this.extent} ${isProven ? 'meets' : 'was found to meet'} ${this.goal.text}`
    return `${claim}${isOver ? '' : ', but the search did not finish'}.${nearest}`
  }

  edge(answer: Judged): string | null {
    const before = this.judged[this.judged.indexOf(answer) - 1]
    if (!before)
      return this.domain.kind === 'range'
        ? 'That is the end of the range, so values beyond it may meet the goal too.'
        : null
    const outcome = isKnown(before) ? `misses it with ${this.result(before)}` : 'gave no value'
    return `The value tried next to it, ${inputText(this.domain, before.at)}, ${outcome}.`
  }

  tolerance(): string | null {
    const { unit, tolerance } = this.goal
    const size = toleranceOf(this.question, this.judged)
    if (tolerance !== null || size === 0) return null
    return `Equal means within ${size.toExponential(1)}${unit ? ` ${unit}` : ''}. Add ± and a tolerance to the goal to change that.`
  }

  coverage(): string {
    const { domain } = this
    if (domain.kind === 'choices' || isExhaustive(domain))
      return `Every ${this.noun} was run: ${this.judged.length} in all.`
    const scan = scanOf(domain)
    const step = Math.max(...scan.slice(1).map((at, index) => at - Number(scan[index])))
    const apart = `${Number(step.toPrecision(3))}${domain.unit ? ` ${domain.unit}` : ''}`
    const more = this.judged.length - scan.length
    const narrowed = more > 0 ? `, and narrowed down with ${counted(more, 'more run')}` : ''
    return `The range was scanned at ${scan.length} values, ${apart} apart${narrowed}. An answer that lies wholly between two scanned values can be missed.`
  }

  failures(answer: Judged | null): string | null {
    const [first] = this.unknown
    if (!first) return null
    const mayHide = !answer || this.judged.indexOf(first) < this.judged.indexOf(answer)
    const hidden = mayHide ? `, and may hide ${answer ? 'a better' : 'an'} answer` : ''
    const why =
      first.error ??
      `${this.output} is ${first.output === null ? 'missing' : outputText(first.output, this.goal)}.`
    return `${this.unknown.length} of ${counted(this.judged.length, 'run')} gave no value${hidden}. At ${this.setting(first)}: ${why}`
  }

  /** People round an answer to the safe side, which is wrong where the goal is lost again. */
  relapse(answer: Judged): string | null {
    const later = this.judged.slice(this.judged.indexOf(answer) + 1).filter(isKnown)
    const lost = later.find(({ standing }) => standing !== 'meets')
    if (!lost) return null
    if (this.goal.relation !== '=' || typeof this.goal.target !== 'number')
      return `Not every value past the answer meets the goal: ${this.setting(lost)} gives ${this.result(lost)}.`
    const again = later.slice(later.indexOf(lost)).find(({ standing }) => standing !== lost.standing)
    return again
      ? `There may be another answer: ${this.output} reaches or passes the target again by ${this.setting(again)}.`
      : null
  }

  jumps(): string[] {
    const crossings = bracketsOf(this.judged).filter(({ endsInAnswer }) => !endsInAnswer)
    if (this.domain.kind === 'choices' && !this.domain.numeric) return []
    const sentences = crossings.slice(0, LISTED_CROSSINGS).map(({ trials }) => {
      const ends = [trials[0], trials.at(-1)].flatMap((end) =>
        end ? `${outputText(end.output, this.goal)} at ${inputText(this.domain, end.at)}` : [],
      )
      const isSmooth = this.domain.kind === 'range' && !this.domain.whole && trials.length === 2
      const cause = isSmooth ? ' That is a jump, a pole, or noise beyond the tolerance.' : ''
      return `${this.output} passes the target without meeting it, from ${ends.join(' to ')}.${cause}`
    })
    const more = crossings.length - sentences.length
    return more > 0 ? [...sentences, `It does so in ${counted(more, 'more place')}.`] : sentences
  }

  private get noun(): string {
    return this.domain.kind === 'range' && this.domain.whole ? 'whole value' : 'value'
  }

  private get extent(): string {
    const { domain } = this
    if (domain.kind === 'choices') return `among the ${domain.values.length} listed`
    return `from ${inputText(domain, domain.from)} to ${inputText(domain, domain.to)}`
  }

  private setting({ at }: Trial): string {
    return `${this.input} = ${inputText(this.domain, at)}`
  }

  private result({ output }: Trial): string {
    return `${this.output} = ${outputText(output, this.goal)}`
  }
}

const isKnown = ({ standing }: Judged): boolean => standing !== 'unknown'
