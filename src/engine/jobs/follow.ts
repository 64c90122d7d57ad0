import { hasEnded, type JobStatus, type LogEntry, type Progress } from '../../model/job'
import { writeJson } from '../../model/json'
import type { Values } from '../../model/values/value'
import type { Job } from '../../store/job-record'
import type { EngineContext } from '../context'
import type { Jobs } from './jobs'

export type JobChange =
  | { event: 'status'; data: { status: JobStatus } }
  | { event: 'log'; data: LogEntry }
  | { event: 'progress'; data: Progress }
  | { event: 'outputs'; data: Values }
  | { event: 'end'; data: Job }

/** Everything that a job has said and will say, in order. A slow reader falls behind, and holds no memory. */
export async function* followJob(
  { store, jobs }: EngineContext & { jobs: Jobs },
  id: string,
  signal: AbortSignal,
): AsyncGenerator<JobChange> {
  const { peers } = store
  const read = <T>(work: () => Promise<T>): Promise<T> => peers.patiently(work)
  let changed = Promise.withResolvers<void>()
  const wake = (): void => changed.resolve()
  const unsubscribe = jobs.events.subscribe(id, wake)
  const timer = setInterval(wake, peers.lookMs)
  const sent = { status: '', progress: '', outputs: '', logIndex: 0 }
  try {
    while (!signal.aborted) {
      changed = Promise.withResolvers()
      // Read first: once it says ended, the log that is read next is whole.
      const status = await read(() => store.jobs.statusOf(id))
      if (!status) return
      if (status !== sent.status && !hasEnded(status)) yield { event: 'status', data: { status } }
      const { entries, nextIndex } = await read(() => store.jobOutput.readLog(id, sent.logIndex))
      for (const data of entries) yield { event: 'log', data }
      const soFar = await read(() => store.jobOutput.readSoFar(id))
      const [progress, outputs] = [writeJson(soFar.progress), writeJson(soFar.outputs)]
      if (soFar.progress && progress !== sent.progress) yield { event: 'progress', data: soFar.progress }
      if (soFar.outputs && outputs !== sent.outputs) yield { event: 'outputs', data: soFar.outputs }
      if (hasEnded(status)) {
        yield { event: 'status', data: { status } }
        yield { event: 'end', data: await read(() => jobs.get(id)) }
        return
      }
      Object.assign(sent, { status, progress, outputs, logIndex: nextIndex })
      await changed.promise
    }
  } finally {
    clearInterval(timer)
    unsubscribe()
  }
}
