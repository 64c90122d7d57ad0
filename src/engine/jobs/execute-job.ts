import { DISK_FULL } from '../../model/full-disk'
import type { JobError } from '../../model/job'
import { extensionOf } from '../../model/values/file-name'
import type { Execution } from '../../runtimes/runtime'
import { CANCELLED } from '../../runtimes/supervisor'
import type { BlobHold } from '../../store/blobs'
import { endingWith, type Job, type JobEnding } from '../../store/job-record'
import type { EngineContext } from '../context'
import type { Runnable } from '../packages/registry'
import type { MaskedState } from '../packages/states'
import { cachedEnding, cacheKey } from './cache'
import { toEnding } from './ending'
import { JobRecorder } from './job-recorder'
import { patientHold, withFiles } from './patient-files'

const LOG_LOST: JobError = {
  type: 'RuntimeFault',
  error: `The job's log could not be kept. ${DISK_FULL}`,
  traceback: null,
}

/** The worker's hold on a job that it runs. */
export interface Active {
  job: Job
  execution: Execution | null
  stop: 'cancel' | 'interrupt' | null
}

interface Attempt {
  active: Active
  hold: BlobHold
  /** For a job that has no row yet, and gets one when its log or its cache entry needs it. */
  ensureRecord?: () => Promise<unknown>
  /** Some of its log, progress or outputs so far have been stored. */
  onSaved(isKept: boolean): void
  /** Stops the job if it has been taken from this process. Given only where that can happen. */
  confirm?: () => Promise<number>
}

export async function functionOf({ store }: EngineContext, job: Job): Promise<Runnable> {
  const found = await store.versions.getFunction(job.versionId, job.functionName)
  if (!found) throw new Error('its package was removed')
  return found
}

interface Prepared extends Runnable {
  folder: string
  state: MaskedState
  key: string | null
  cached: JobEnding | null
}

/** It may be tried again. */
async function prepare(context: EngineContext, job: Job, hold: BlobHold): Promise<Prepared> {
  const { store, code, states } = context
  const { version, fn } = await functionOf(context, job)
  const folder = await code.folderOf(version.checksum)
  const state = await states.ofVersion(version, folder)
  const key = fn.cache ? cacheKey(job, state) : null
  const cached = key === null ? null : await cachedEnding(store, job, key, hold)
  return { version, fn, folder, state, key, cached }
}

/** Takes a job through the cache or its runtime, and gives its end, checked and masked but not yet recorded. */
export async function executeJob(
  context: EngineContext,
  job: Job,
  { active, hold, ensureRecord, onSaved, confirm }: Attempt,
): Promise<JobEnding> {
  const { store, runtimes } = context
  const prepared = await withFiles(store, job.id, async () =>
    active.stop ? null : prepare(context, job, hold),
  )
  if (confirm) await confirm()
  if (!prepared || active.stop) return endingWith('cancelled', CANCELLED.error)
  const { version, fn, folder, state, key, cached } = prepared
  const enterInCache = async (key: string): Promise<void> => {
    await ensureRecord?.()
    await store.peers.patiently(() => store.jobCache.add(job, key)).catch(context.onFault)
  }
  // An attempt that died just before its end may have entered the job under another key.
  if (key && cached && job.attempts > 1) await enterInCache(key)
  if (cached) return cached
  // Most jobs say nothing, and need no recorder.
  let recorder: JobRecorder | undefined
  const record = (): JobRecorder =>
    (recorder ??= new JobRecorder(context, job, state.masker, onSaved, ensureRecord))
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
      copyTo: (path) => withFiles(store, job.id, () => store.blobs.copyTo(sha256, path)),
    })),
    onLog: (entry) => record().addLog(entry),
    onProgress: (progress) => record().setProgress(progress),
    onOutputs: (outputs) => record().setOutputs(outputs),
    beforeStart: confirm,
    keepFile: (content) => store.blobs.put(content, patientHold(store.peers, hold)),
  })
  const outcome = await active.execution.outcome
  const ending = toEnding(fn, outcome)
  // One bad output fails the job, but must not hide the others.
  if (outcome.outputs && !ending.outputs) record().setOutputs(outcome.outputs)
  if (recorder) await recorder.finish(ending.status === 'completed')
  // What it printed may have been a warning about its result.
  if (recorder?.hasLostLog && ending.status === 'completed')
    return { ...endingWith('failed', LOG_LOST), run: ending.run }
  if (key && ending.status === 'completed') await enterInCache(key)
  return ending.error ? { ...ending, error: state.masker.maskDeep(ending.error) } : ending
}
