import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { gradioCall, startGradio } from './peers/gradio'
import { checkedCall, PACKAGE_FOLDER } from './support/bolt'
import { postJson, request } from './support/http'
import { type Call, generateLoad, interleave } from './support/load'
import type { Server } from './support/server'
import type { Outcome } from './support/table'
import { describeJobs, prepareToolcrib, startToolcrib, temporaryHome, toolcribCall } from './support/toolcrib'

const ROUNDS = 9

/** A warm call of a tool, beside its own `/run` and beside the same function in Gradio. */
export async function tools(): Promise<Outcome> {
  using home = temporaryHome()
  using folder = temporaryHome()
  cpSync(join(import.meta.dir, 'tool'), folder.path, { recursive: true })
  cpSync(join(PACKAGE_FOLDER, 'bolt.py'), join(folder.path, 'bolt.py'))
  await using peer = await startGradio()
  await using toolcrib = await startToolcrib(home.path)
  await prepareToolcrib(toolcrib, folder.path)

  const contenders = {
    direct: await directCall(toolcrib),
    job: toolcribCall(toolcrib, 'run', 'bench-tool'),
    gradio: gradioCall(peer),
  }
  const measure = async (call: Call): Promise<number> => (await generateLoad(call, 1, 0.5)).medianMs
  const { direct, job, gradio } = await interleave(contenders, ROUNDS, measure)
  const added = job.map((figure, round) => figure - (direct[round] ?? 0))
  return {
    title: 'A Pixie tool: time for a warm call',
    rows: [
      { label: "The tool's own /run", unit: 'ms', figures: direct },
      { label: 'Toolcrib, with ?wait', unit: 'ms', figures: job },
      { label: 'What Toolcrib adds', unit: 'ms', figures: added, target: { relation: '≤', bound: 1.5 } },
      { label: 'Gradio', unit: 'ms', figures: gradio, baseline: job, target: { relation: '≥', bound: 10 } },
    ],
    notes: [peer.description, await describeJobs(toolcrib)],
  }
}

/** Calls the very process that serves the jobs, so that only the way to it differs. */
async function directCall({ url }: Server): Promise<Call> {
  const { suggestions } = JSON.parse(
    await request(`${url}/api/packages/bench-tool/functions/run/suggestions/port`),
  )
  const run = `http://127.0.0.1:${suggestions[0].value}/run`
  return checkedCall(async (inputs) => (await postJson<{ stress: unknown }>(run, inputs)).stress)
}
