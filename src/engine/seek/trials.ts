import { describeLimit } from '../../model/limits'
import { inputText } from '../../model/seek/domain'
import { nextPositions, type Trial } from '../../model/seek/search'
import { verdictOf } from '../../model/seek/verdict'
import { questionText } from '../../model/seek/words'
import { valueAt } from '../../model/sweeps/columns'
import type { Sweep } from '../../store/sweeps/sweep-record'
import type { EngineContext } from '../context'

export interface StoredTrial extends Trial {
  /** Its job or workflow run. */
  childId: string | null
}

/** The rows of a goal seek that have ended. */
export async function trialsOf(
  { store }: EngineContext,
  { id, setup: { seek } }: Sweep,
): Promise<StoredTrial[]> {
  if (!seek) return []
  const resultOf = await store.sweeps.rows.results(id, 0, seek.positions.length)
  const trials: StoredTrial[] = []
  for (const [item, at] of seek.positions.entries()) {
    const result = await resultOf(item)
    if (!result) continue
    const output = valueAt(result.outputs, seek.question.goal.keys) ?? null
    trials.push({ at, output, error: result.error, childId: result.childId })
  }
  return trials
}

/**
 * Call it when all of a sweep's rows are recorded. Gives a goal seek with the rows that it needs next, or a
 * sentence on why it may have no more. Null when there is nothing left to run.
 */
export async function growSeek(context: EngineContext, sweep: Sweep): Promise<Sweep | string | null> {
  const { seek } = sweep.setup
  if (!seek) return null
  const { store, settings } = context
  const { question } = seek
  const trials = await trialsOf(context, sweep)
  const next = nextPositions(question, trials)
  if (next.length === 0) {
    const { answer, warnings } = verdictOf(question, trials)
    const source = `${questionText(question)}: ${answer ? inputText(question.domain, answer.at) : 'none found'}${warnings.length > 0 ? ', with warnings' : ''}`
    await store.sweeps.revise({ ...sweep, label: { ...sweep.label, source } })
    return null
  }
  const positions = [...seek.positions, ...next]
  if (positions.length > settings.limits.seekRuns)
    return `The search's runs have reached ${describeLimit(settings.limits, 'seekRuns')}. Search a narrower range.`
  const grown = {
    ...sweep,
    total: positions.length,
    setup: { ...sweep.setup, seek: { question, positions } },
  }
  await store.sweeps.revise(grown)
  return grown
}
