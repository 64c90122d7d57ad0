import { extensionOf } from '../../model/values/file-name'
import type { Execution } from '../../runtimes/runtime'
import { CANCELLED } from '../../runtimes/supervisor'
import type { BlobHold } from '../../store/blobs'
import { endingWith, type Job, type JobEnding } from '../../store/job-record'
import type { EngineContext } from '../context'
import type { Runnable } from '../packages/registry'
import { cachedEnding, cacheKey } from './cache'
import { toEnding } from './ending'
import { JobRecorder } from './job-recorder'

/** The worker's hold on a job that it runs. */
export interface Active {
  execution: Execution | null
  stop: 'cancel' | 'interrupt' | null
}

interface Attempt {
  active: Active
  hold: BlobHold
  /** For a job that has no row yet, and gets one when its log or its cache entry needs it. */
  ensureRecord?: () => Promise<unknown>
  /** Some of its log, progress or outputs so far have been stored. */
  onSaved(): void
}

export async function functionOf({ store }: EngineContext, job: Job): Promise<Runnable> {
  const found = await store.versions.getFunction(job.versionId, job.functionName)
  if (!found) throw new Error('its package was removed')
  return found
}

/** Takes a job through the cache or its runtime, and gives its end, checked and masked but not yet recorded. */
export async function executeJob(
  context: EngineContext,
  job: Job,
  { active, hold, ensureRecord, onSaved }: Attempt,
): Promise<JobEnding> {
  const { store, code, runtimes, states } = context
  const { version, fn } = await functionOf(context, job)
  const folder = await code.folderOf(version.checksum)
  const state = states.ofVersion(version, folder)
  const key = fn.cache ? cacheKey(job, state) : null
  const cached = key && (await cachedEnding(store, job, key))
  if (active.stop) return endingWith('cancelled', CANCELLED.error)
  if (cached) return cached
  // Most jobs say nothing, and need no recorder.
  let recorder: JobRecorder | undefined
  const record = (): JobRecorder =>
    (recorder ??= new JobRecorder(context, job.id, state.masker, onSaved, ensureRecord))
  active.execution = runtimes.start({
    id: job.id,
    user: job.owner,
    state,
    folder,
    definition: version.definition,
    fn,
    inputs: job.inputs,
    files: Object.entries(job.inputFiles ?? {}).map(([port, { filename, sha256 }]) => ({
      port,
      extension: extensionOf(filename),
      copyTo: (path) => store.blobs.copyTo(sha256, path),
    })),
    onLog: (entry) => record().addLog(entry),
    onProgress: (progress) => record().setProgress(progress),
    onOutputs: (outputs) => record().setOutputs(outputs),
    keepFile: (content) => store.blobs.put(content, hold),
  })
  const outcome = await active.execution.outcome
  const ending = toEnding(fn, outcome)
  // One bad output fails the job, but must not hide the others.
  if (outcome.outputs && !ending.outputs) record().setOutputs(outcome.outputs)
  if (recorder) await recorder.finish(ending.status === 'completed')
  if (key && ending.status === 'completed') {
    await ensureRecord?.()
    await store.jobCache.add(job.id, key).catch(context.onFault)
  }
  return ending.error ? { ...ending, error: state.masker.maskDeep(ending.error) } : ending
}
