import type { Engine } from '../../engine/engine'
import { type StoredTrial, trialsOf } from '../../engine/seek/trials'
import { Refusal } from '../../model/refusal'
import { inputAt, inputText } from '../../model/seek/domain'
import { type Judged, judge } from '../../model/seek/search'
import { verdictOf } from '../../model/seek/verdict'
import { outputText } from '../../model/seek/words'
import type { Sweep } from '../../store/sweeps/sweep-record'
import type { SeekTrial, SeekView } from '../schemas/seeks'
import { cellView, sweepSummary } from './sweeps'

export async function seekView(engine: Engine, sweep: Sweep): Promise<SeekView> {
  const { question } = sweep.setup.seek ?? {}
  if (!question) throw new Refusal('not_found', `${sweep.id} is a sweep, and not a goal seek.`)
  const { domain, goal } = question
  const trials = await trialsOf(engine, sweep)
  const { answer, closest, ...verdict } = verdictOf(question, trials)
  const trialView = ({ at, output, standing, error, childId }: Judged<StoredTrial>): SeekTrial => ({
    position: at,
    input: inputAt(domain, at),
    output: cellView(output),
    input_text: inputText(domain, at),
    output_text: output === null ? null : outputText(output, goal),
    standing,
    error,
    job_id: sweep.functionName === null ? null : childId,
    run_id: sweep.functionName === null ? childId : null,
  })
  return {
    ...sweepSummary(sweep),
    ...verdict,
    answer: answer && trialView(answer),
    closest: closest && trialView(closest),
    input: question.keys.join('.'),
    goal: goal.text,
    prefer: question.prefer,
    inputs: sweep.setup.fixed,
    is_range: domain.kind === 'range',
    input_unit: domain.unit,
    output: { name: goal.keys.join('.'), target: goal.target, unit: goal.unit, shown_unit: goal.shownUnit },
    trials: judge({ ...question, prefer: 'smallest' }, trials).map(trialView),
  }
}
