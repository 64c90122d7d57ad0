import { messageOf } from '../../model/refusal'
import type { BlobHold } from '../../store/blobs'
import { isOutage, type Peers } from '../../store/peers'
import type { Store } from '../../store/store'

const FILE_STORE_MS = 60_000

/**
 * For work that reads the file store. The database is waited for without end, as nothing could be recorded without it.
 * But when only the files stay out of reach, the job fails and says so.
 */
export function withFiles<T>({ peers, jobs }: Store, jobId: string, work: () => Promise<T>): Promise<T> {
  let aloneSince: number | null = null
  return peers.patiently(async () => {
    try {
      return await work()
    } catch (error) {
      if (!isOutage(error)) throw error
      const since = aloneSince ?? performance.now()
      aloneSince = null
      await jobs.statusOf(jobId)
      aloneSince = since
      throw performance.now() - since > FILE_STORE_MS ? new Error(messageOf(error), { cause: error }) : error
    }
  })
}

/** A shared hold is a row in the database, and a job's files must outlast an outage as its result does. */
export function patientHold(peers: Peers, hold: BlobHold): BlobHold {
  if (!peers.isShared) return hold
  return {
    add: (sha256) => peers.patiently(async () => hold.add(sha256)),
    [Symbol.dispose]: () => hold[Symbol.dispose](),
  }
}
