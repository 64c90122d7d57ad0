import { carryInputs } from '../../model/compare/carry-inputs'
import { Refusal } from '../../model/refusal'
import type { Port } from '../../model/types/port-type'
import type { Values } from '../../model/values/value'
import type { Job } from '../../store/job-record'
import type { Store } from '../../store/store'
import type { Run } from '../../store/workflows/run-record'
import type { Engine } from '../engine'
import type { Runnable } from '../packages/registry'
import { type RunSource, savedSource } from '../workflows/runs'
import type { JobCalculation, RunCalculation } from './calculation'

export interface ReplayOptions {
  owner: string
  /** A version's label, or `latest`. Its own version when left out. */
  version?: string
  waitSeconds?: number
}

const LATEST = 'latest'

/** A new job with the inputs as they were typed and the same files. It takes nothing from the cache. */
export async function replayJob(engine: Engine, of: JobCalculation, options: ReplayOptions): Promise<Job> {
  const { owner, version, waitSeconds } = options
  const target = version === undefined ? of : await functionIn(engine, of, version, owner)
  const inputs = carried(of.record.givenInputs, of.fn.inputs, target.fn.inputs)
  const uploads = await uploadAgain(engine.store, owner, of.record.inputFiles)
  const request = { version: target.version, fn: target.fn, owner, inputs, uploads, replayOf: of.record.id }
  return engine.jobs.submit(request, waitSeconds)
}

/** As `replayJob`. None of the new run's jobs, at any depth, takes anything from the cache. */
export async function replayRun(engine: Engine, of: RunCalculation, options: ReplayOptions): Promise<Run> {
  const { owner, version, waitSeconds } = options
  const source = await sourceOf(engine, of, version, owner)
  const inputs = carried(of.record.givenInputs, of.plan.inputs, source.plan.inputs)
  const uploads = await uploadAgain(engine.store, owner, of.record.inputFiles)
  return engine.runs.submit({ ...source, replayOf: of.record.id }, owner, { inputs, uploads }, waitSeconds)
}

async function functionIn(
  { registry }: Engine,
  of: JobCalculation,
  label: string,
  user: string,
): Promise<Runnable> {
  const { id, owner, name } = (await registry.find(of.version.id, user)).record
  return registry.findFunction(label === LATEST ? id : `${owner}/${name}@${label}`, of.fn.name, user)
}

async function sourceOf(
  { store, workflows }: Engine,
  { record, plan }: RunCalculation,
  label: string | undefined,
  user: string,
): Promise<RunSource> {
  const { id, workflowId, versionId, slug, version, unsaved } = record
  if (label === undefined)
    return { workflowId, versionId, slug, version, unsaved, plan, pinnedIds: await store.runs.pinsOf(id) }
  const { owner } = (await workflows.find(workflowId ?? slug, user)).workflow
  const reference = label === LATEST ? `${owner}/${slug}` : `${owner}/${slug}@${label}`
  return savedSource((await workflows.findVersion(reference, user)).version)
}

function carried(given: Values, from: Port[], to: Port[]): Values {
  const inputs = carryInputs(given, from, to)
  if (inputs.ok) return inputs.value
  throw Refusal.ofProblems(inputs.problems)
}

/** The uploads themselves may have been cleared away since, or be another user's. */
async function uploadAgain(
  { blobs, uploads }: Store,
  owner: string,
  files: Job['inputFiles'],
): Promise<Record<string, string>> {
  using hold = blobs.hold()
  const ids: [string, string][] = []
  for (const [port, file] of Object.entries(files ?? {})) {
    if (!(await blobs.has(file.sha256, hold)))
      throw new Refusal(
        'conflict',
        `The file of ${port}, ${file.filename}, is no longer stored. Send it anew.`,
      )
    ids.push([port, (await uploads.add(owner, file)).uploadId])
  }
  return Object.fromEntries(ids)
}
