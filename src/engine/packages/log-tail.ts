import type { EngineContext } from '../context'
import { Masker } from '../secrets/masker'
import type { Found } from './registry'

export interface PackageLog {
  source: 'process' | 'job' | 'none'
  jobId: string | null
  text: string
}

/** What a package printed last: all that its warm service did, also between jobs, or else its newest job's log. */
export async function logOfPackage(context: EngineContext, { record, version }: Found): Promise<PackageLog> {
  const { store, runtimes, states } = context
  const state = version && (await states.peek(version))
  const warm = runtimes.service.warm().findLast(({ target }) => target.state.homeFolder === state?.homeFolder)
  if (warm) {
    // The secrets that it was started with, which may have been changed since.
    const masker = new Masker(Object.values(warm.target.state.secrets))
    return { source: 'process', jobId: null, text: masker.mask(warm.tool.log) }
  }
  const jobId = await store.jobs.newestOf(record.id)
  if (jobId === undefined) return { source: 'none', jobId: null, text: '' }
  const { entries } = await store.jobOutput.readLog(jobId, 0)
  return { source: 'job', jobId, text: entries.map(({ chunk }) => chunk).join('') }
}
