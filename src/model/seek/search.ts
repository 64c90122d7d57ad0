import { isNonFinite } from '../units/numeral'
import type { Value } from '../values/value'
import { type Domain, roundest, scanOf } from './domain'
import type { Goal } from './goal'

// The search keeps no state: what to run next, and what may be claimed, both follow from the trials so far.

export interface Question {
  /** The way to the input. */
  keys: string[]
  domain: Domain
  goal: Goal
  prefer: 'smallest' | 'largest'
}

/** One run, at a position of the domain. */
export interface Trial {
  at: number
  /** The goal's output. Null when there is none. */
  output: Value
  error: string | null
}

/** `unknown` is a run that failed, or whose output cannot be compared, such as NaN. It neither meets nor misses. */
export type Standing = 'meets' | 'under' | 'over' | 'differs' | 'unknown'

export type Judged<T extends Trial = Trial> = T & { standing: Standing }

/** The edge of an answer is found to this share of its size. */
const RESOLUTION = 1e-6
/** A crossing that has not met the target when it is this narrow is a jump. */
const CROSSING_RESOLUTION = 1e-14
/** Near zero, where a share of the size would never be reached, this share of the range stands for the size. */
const SMALLEST_SIZE = 1e-6
const USUAL_TOLERANCE = 1e-9

export function amountOf(output: Value): number | bigint | undefined {
  if (isNonFinite(output)) return output === 'NaN' ? undefined : Number(output)
  if (typeof output === 'number') return Number.isNaN(output) ? undefined : output
  return typeof output === 'bigint' ? output : undefined
}

/** Zero has no size of its own, so there the scan's median stands in: a pole does not move that. */
export function toleranceOf({ goal, domain }: Question, trials: Trial[]): number {
  if (goal.tolerance !== null || goal.relation !== '=' || typeof goal.target !== 'number')
    return goal.tolerance ?? 0
  if (goal.target !== 0) return Math.abs(goal.target) * USUAL_TOLERANCE
  if (domain.kind === 'choices' || domain.whole) return 0
  const scan = new Set(scanOf(domain))
  const sizes = trials.flatMap(({ at, output }) => (scan.has(at) ? Math.abs(Number(amountOf(output))) : []))
  const sorted = sizes.filter(Number.isFinite).sort((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] ?? 0) * USUAL_TOLERANCE
}

function standingOf({ output, error }: Trial, { relation, target }: Goal, tolerance: number): Standing {
  if (error !== null || output === null) return 'unknown'
  if (typeof target !== 'number') return output === target ? 'meets' : 'differs'
  const amount = amountOf(output)
  if (amount === undefined) return 'unknown'
  const isClose = amount >= target - tolerance && amount <= target + tolerance
  const holds = {
    '<': amount < target,
    '<=': amount <= target,
    '=': isClose,
    '>=': amount >= target,
    '>': amount > target,
  }
  if (holds[relation]) return 'meets'
  return amount > target || relation === '<' ? 'over' : 'under'
}

/** The trials with their standings, from the preferred end. */
export function judge<T extends Trial>(question: Question, trials: T[]): Judged<T>[] {
  const tolerance = toleranceOf(question, trials)
  const direction = question.prefer === 'smallest' ? 1 : -1
  return trials
    .map((trial) => ({ ...trial, standing: standingOf(trial, question.goal, tolerance) }))
    .sort((a, b) => (a.at - b.at) * direction)
}

/** Two trials between which an answer may lie, with only unknown ones between them. */
export interface Bracket {
  /** The first is unknown only when all before it are too. */
  trials: Judged[]
  /** The last trial meets the goal. Otherwise the ends are on either side of the target. */
  endsInAnswer: boolean
}

/** From the preferred end, up to the first trial that meets the goal. */
export function bracketsOf(judged: Judged[]): Bracket[] {
  const brackets: Bracket[] = []
  let start = 0
  for (const [index, { standing }] of judged.entries()) {
    if (standing === 'unknown') continue
    const trials = judged.slice(start, index + 1)
    if (standing === 'meets') return [...brackets, { trials, endsInAnswer: true }]
    const before = trials[0]?.standing
    if (before !== standing && before !== 'unknown') brackets.push({ trials, endsInAnswer: false })
    start = index
  }
  return brackets
}

/** The positions to run next, in any order. None when the search is over. */
export function nextPositions(question: Question, trials: Trial[]): number[] {
  const { domain } = question
  const tried = new Set(trials.map(({ at }) => at))
  const unscanned = scanOf(domain).filter((at) => !tried.has(at))
  if (unscanned.length > 0) return question.prefer === 'smallest' ? unscanned : unscanned.reverse()
  if (domain.kind === 'choices') return []
  for (const { trials: within, endsInAnswer } of bracketsOf(judge(question, trials))) {
    const resolution = endsInAnswer || within.length > 2 ? RESOLUTION : CROSSING_RESOLUTION
    // Runs that failed are closed in on from both sides, so that one bad value does not hide the answer.
    for (const [a, b] of [within.slice(0, 2), within.slice(-2)]) {
      if (!a || !b || (a.standing === 'unknown' && b.standing === 'unknown')) continue
      const at = between(Math.min(a.at, b.at), Math.max(a.at, b.at), domain, resolution)
      if (at !== undefined) return [at]
    }
  }
  return []
}

function between(
  low: number,
  high: number,
  range: Domain & { kind: 'range' },
  resolution: number,
): number | undefined {
  const width = high - low
  if (range.whole) return width > 1 ? low + Math.floor(width / 2) : undefined
  const span = range.to - range.from
  const size = Math.min(span, Math.max(Math.abs(low), Math.abs(high), span * SMALLEST_SIZE))
  if (width <= size * resolution) return undefined
  const at = roundest(low + width * 0.4, high - width * 0.4)
  return at > low && at < high ? at : undefined
}
