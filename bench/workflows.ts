import { startPrefect } from './peers/prefect'
import { interleave, millisecondsOf } from './support/load'
import { plainJobs, STEP_FOLDER, toolcribChain, toolcribForEach } from './support/steps'
import type { Outcome } from './support/table'
import { describeJobs, prepareToolcrib, startToolcrib, temporaryHome } from './support/toolcrib'

const ROUNDS = 6
const STEPS = 40
const ITEMS = 1000
/** Prefect's server records a flow's events after the flow has returned. That must not fall on the next contender. */
const SETTLE_MS = 2000
const unit = 'ms'

export async function chain(): Promise<Outcome> {
  using home = temporaryHome()
  await using prefect = await startPrefect()
  await using toolcrib = await startToolcrib(home.path)
  await prepareToolcrib(toolcrib, STEP_FOLDER)
  const contenders = {
    ours: await toolcribChain(toolcrib, STEPS, 'input'),
    single: plainJobs(toolcrib, STEPS, 1),
    forked: prefect.chain(STEPS, true),
    shared: prefect.chain(STEPS, false),
  }
  const { ours, single, forked, shared } = await interleave(contenders, ROUNDS, async (call) => {
    await Bun.sleep(SETTLE_MS)
    return millisecondsOf(call)
  })
  return {
    title: `A chain of ${STEPS} light Python steps`,
    rows: [
      { label: `Toolcrib, ${STEPS} single calls in a row`, unit, figures: single },
      {
        label: 'Toolcrib, a fresh process a step',
        unit,
        figures: ours,
        baseline: single,
        target: { relation: '≤', bound: 1.5 },
      },
      {
        label: 'Prefect, a fresh process a step',
        unit,
        figures: forked,
        baseline: ours,
        target: { relation: '≥', bound: 20 },
      },
      { label: 'Prefect, all steps in one process', unit, figures: shared, baseline: ours },
    ],
    notes: [prefect.description, await describeJobs(toolcrib)],
  }
}

export async function scaling(): Promise<Outcome> {
  using home = temporaryHome()
  await using toolcrib = await startToolcrib(home.path)
  await prepareToolcrib(toolcrib, STEP_FOLDER)
  const contenders = {
    plain: plainJobs(toolcrib, ITEMS),
    each: await toolcribForEach(toolcrib, ITEMS),
    short: await toolcribChain(toolcrib, 200, 'constant'),
    long: await toolcribChain(toolcrib, 2000, 'constant'),
  }
  const { plain, each, short, long } = await interleave(contenders, ROUNDS, millisecondsOf)
  return {
    title: 'Large workflows',
    rows: [
      { label: '1,000 plain jobs, from 16 clients', unit, figures: plain },
      {
        label: 'for_each over 1,000 items',
        unit,
        figures: each,
        baseline: plain,
        target: { relation: '≤', bound: 1.5 },
      },
      { label: 'A chain of 200 nodes', unit, figures: short },
      {
        label: 'A chain of 2,000 nodes',
        unit,
        figures: long,
        baseline: short,
        target: { relation: '≤', bound: 12 },
      },
    ],
    notes: [await describeJobs(toolcrib)],
  }
}
