import type { Goal } from './goal'
import { amountOf, type Judged, judge, nextPositions, type Question, type Trial } from './search'
import { Words } from './words'

export interface Verdict<T extends Trial> {
  /** `unfinished` is a search that stopped early. It may have an answer, which may not be the best. */
  outcome: 'found' | 'none' | 'unfinished'
  /** The trial nearest the preferred end that meets the goal. */
  answer: Judged<T> | null
  /** Without an answer, the trial whose output came nearest the target. */
  closest: Judged<T> | null
  statement: string
  /** What was searched, and how finely. */
  notes: string[]
  /** What should make a reader careful. */
  warnings: string[]
}

/** Says what the trials have shown, and no more. */
export function verdictOf<T extends Trial>(question: Question, trials: T[]): Verdict<T> {
  const judged = judge(question, trials)
  const answer = judged.find(({ standing }) => standing === 'meets') ?? null
  const closest = answer ? null : closestOf(judged, question.goal)
  const isOver = nextPositions(question, trials).length === 0
  const words = new Words(question, judged)
  return {
    outcome: isOver ? (answer ? 'found' : 'none') : 'unfinished',
    answer,
    closest,
    statement: answer ? words.found(answer, isOver) : words.notFound(closest, isOver),
    notes: isOver
      ? [answer && words.edge(answer), words.tolerance(), words.coverage()].flatMap((note) => note || [])
      : [],
    warnings: [
      words.failures(answer),
      answer && words.relapse(answer),
      isOver ? words.jumps() : null,
    ].flatMap((warning) => warning || []),
  }
}

function closestOf<T extends Trial>(judged: Judged<T>[], { target }: Goal): Judged<T> | null {
  const gap = ({ output }: Trial): number => Math.abs(Number(amountOf(output)) - Number(target))
  const missed = judged.filter(({ standing }) => standing === 'under' || standing === 'over')
  return missed.reduce<Judged<T> | null>(
    (best, trial) => (!best || gap(trial) < gap(best) ? trial : best),
    null,
  )
}
