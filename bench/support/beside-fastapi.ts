import { fastApiCall, startFastApi } from '../peers/fastapi'
import { type Call, interleave } from './load'
import type { Outcome, Target } from './table'
import { describeJobs, prepareToolcrib, startToolcrib, temporaryHome, toolcribCall } from './toolcrib'

const ROUNDS = 8

interface Comparison {
  title: string
  unit: string
  measure(call: Call): Promise<number>
  targets: { forked?: Target[]; reused?: Target[] }
}

/** Measures both ways to run a job, and both ways to write a FastAPI endpoint, in the same rounds. */
export async function compareWithFastApi({ title, unit, measure, targets }: Comparison): Promise<Outcome> {
  using home = temporaryHome()
  await using fastApi = await startFastApi()
  await using toolcrib = await startToolcrib(home.path)
  await prepareToolcrib(toolcrib)

  const contenders = {
    baseline: fastApiCall(fastApi, 'def'),
    forked: toolcribCall(toolcrib, 'forked'),
    onEventLoop: fastApiCall(fastApi, 'async-def'),
    reused: toolcribCall(toolcrib, 'reused'),
  }
  const { baseline, forked, onEventLoop, reused } = await interleave(contenders, ROUNDS, measure)
  return {
    title,
    rows: [
      { label: 'FastAPI, def', unit, figures: baseline },
      { label: 'FastAPI, async def', unit, figures: onEventLoop, baseline },
      { label: 'Toolcrib, a fork per job', unit, figures: forked, baseline, target: targets.forked },
      { label: 'Toolcrib, reuse: true', unit, figures: reused, baseline, target: targets.reused },
    ],
    notes: [fastApi.description, await describeJobs(toolcrib)],
  }
}
