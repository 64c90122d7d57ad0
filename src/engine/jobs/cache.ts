import { writeJson } from '../../model/json'
import { extensionOf } from '../../model/values/file-name'
import type { PackageState } from '../../runtimes/runtime'
import type { BlobHold } from '../../store/blobs'
import type { Job, JobEnding } from '../../store/job-record'
import type { Store } from '../../store/store'

/** All that a function is given. Of a file it sees the content and the extension, but not the name. */
export function cacheKey(job: Job, { revision }: PackageState): string {
  const files = Object.entries(job.inputFiles ?? {})
    .map(([port, { sha256, filename }]) => writeJson([port, sha256, extensionOf(filename)]))
    .sort()
  const given = [job.owner, job.versionId, job.functionName, job.inputs, files, revision]
  return Bun.SHA256.hash(writeJson(given), 'hex')
}

/** The ending of an earlier job with this key, marked as such. Null when the job must run. */
export async function cachedEnding(
  store: Store,
  job: Job,
  key: string,
  hold: BlobHold,
): Promise<JobEnding | null> {
  const start = performance.now()
  const source = await store.jobCache.find(key)
  if (!source?.run || (await isPartOfReplay(store, job))) return null
  const { outputs, keptFiles, run } = source
  const files = Object.values(keptFiles ?? {}).flatMap(Object.values)
  // The earlier job may be pruned before this one's record names its files.
  for (const { sha256 } of files) if (!(await store.blobs.has(sha256, hold))) return null
  const durationMs = Number((performance.now() - start).toFixed(3))
  return {
    status: 'completed',
    error: null,
    outputs,
    keptFiles,
    run: { ...run, durationMs, memoryUsedMb: null, cachedFrom: source.id },
  }
}

async function isPartOfReplay({ runs }: Store, job: Job): Promise<boolean> {
  if (job.replayOf) return true
  for (let id = job.place?.parentId; id; ) {
    const run = await runs.head(id)
    if (run?.replayOf) return true
    id = run?.parent?.id
  }
  return false
}
