import { describeLimit } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { fail, type Problem, type Result, succeed } from '../../model/result'
import { type Domain, inputAt, readDomain, scanCountOf } from '../../model/seek/domain'
import { type Goal, readGoal } from '../../model/seek/goal'
import { nextPositions, type Question } from '../../model/seek/search'
import { questionText } from '../../model/seek/words'
import { didYouMean } from '../../model/suggest'
import { type Column, columnFor, type Place } from '../../model/sweeps/columns'
import { InputNames } from '../../model/sweeps/headers'
import { whyNotGiven } from '../../model/sweeps/match-columns'
import { RowReader } from '../../model/sweeps/row-reader'
import { checkInputs } from '../../model/values/check-inputs'
import { listed, quote } from '../../model/wording'
import type { Sweep, SweepSetup } from '../../store/sweeps/sweep-record'
import { findUploads } from '../jobs/uploads'
import type { SweepRequest } from '../sweeps/prepare'
import type { Sweeps } from '../sweeps/sweeps'
import { findTarget, type SweepContext, type Target } from '../sweeps/target'

export interface SeekRequest extends Pick<SweepRequest, 'target' | 'owner' | 'inputs' | 'uploads'> {
  vary: { input: string; range?: string }
  goal: string
  prefer: Question['prefer']
}

const problemsOf = (result: Result<unknown>): Problem[] => (result.ok ? [] : result.problems)

/** A goal seek is a sweep that starts with the rows of its scan, and gets more as their results come. */
export async function startSeek(
  context: SweepContext & { sweeps: Sweeps },
  request: SeekRequest,
): Promise<Sweep> {
  const { owner, inputs: fixed, vary, prefer } = request
  const target = await findTarget(context, request.target, owner)
  const { files, lost } = await findUploads(context.store, owner, request.uploads)
  const goal = goalFor(request.goal, target.outputs)
  const varied = variedIn(request, target)
  if (!varied.ok) throw Refusal.ofProblems([...varied.problems, ...problemsOf(goal), ...lost])

  const { place, domain } = varied.value
  const { limits } = context.settings
  const count = scanCountOf(domain)
  if (count > limits.seekRuns)
    throw new Refusal('too_large', `To run ${count} values would pass ${describeLimit(limits, 'seekRuns')}.`)
  const column = columnFor('input', place, domain.unit)
  const setup: SweepSetup = {
    signature: target.signature,
    columns: [column],
    vary: [{ input: column.name, range: vary.range ?? '', count }],
    fixed,
    files,
    unsaved: target.unsaved,
  }
  const problems = [...problemsOf(goal), ...lost, ...problemsAtEnds(setup, domain)]
  if (!goal.ok || problems.length > 0) throw Refusal.ofProblems(problems)

  const question = { keys: place.keys, domain, goal: goal.value, prefer }
  const positions = nextPositions(question, [])
  const planned = {
    target,
    setup: { ...setup, seek: { question, positions } },
    sourceName: questionText(question),
  }
  return context.sweeps.accept(owner, planned, positions.length)
}

function variedIn(
  { vary, inputs }: SeekRequest,
  { signature }: Target,
): Result<{ place: Place; domain: Domain }> {
  const names = new InputNames(signature)
  const found = names.find(vary.input, true)
  if (!found) {
    const known = `The inputs are ${listed(names.all, 'and') || 'none'}.`
    return fail(
      'vary',
      `No input is named ${quote(vary.input)}.${didYouMean(vary.input, names.all)} ${known}`,
    )
  }
  const { place, unit } = found
  const fault = unit
    ? `Write the unit in the range, as "8 ${unit}..24 ${unit}".`
    : whyNotGiven(place, [], inputs)
  if (fault) return fail('vary', fault)
  const domain = readDomain(vary.range ?? '', place)
  return domain.ok ? succeed({ place, domain: domain.value }) : domain
}

/** A column is named by its whole path, which the goal takes for one key. */
function goalFor(text: string, outputs: Column[]): Result<Goal> {
  const goal = readGoal(
    text,
    outputs.map(({ name, type }) => ({ name, type: type ?? { kind: 'object' }, required: true })),
  )
  if (!goal.ok) return goal
  const [name = '', ...within] = goal.value.keys
  const keys = outputs.find((column) => column.name === name)?.keys ?? name.split('.')
  return succeed({ ...goal.value, keys: [...keys, ...within] })
}

/** What is wrong with the other inputs, and with the ends of the range. */
function problemsAtEnds({ signature, columns, fixed, files }: SweepSetup, domain: Domain): Problem[] {
  const reader = new RowReader(columns, signature.inputs, fixed)
  const ends = domain.kind === 'range' ? [domain.from, domain.to] : [0, domain.values.length - 1]
  const problems = ends.flatMap((at) => {
    const { inputs } = reader.inputsOf({ line: null, values: [inputAt(domain, at)] })
    return problemsOf(checkInputs(signature, inputs, files))
  })
  return [...new Map(problems.map((problem) => [problem.message, problem])).values()]
}
