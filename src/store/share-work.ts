import { homePeers, type Peers } from './peers'
import type { JobQueue, WorkOptions } from './queue'
import { TableQueue, type WorkParts } from './table-queue'

/** Chooses how work is shared: among the processes of one home, or among all that have the database's URL. */
export async function shareWork(
  parts: WorkParts,
  options: WorkOptions,
): Promise<{ queue: JobQueue; peers: Peers }> {
  if (options.databaseUrl) return (await import('./cluster/join')).join(parts, options.databaseUrl, options)
  const { concurrency, role } = options
  const peers = homePeers(parts.presence, concurrency)
  return { peers, queue: new TableQueue(parts, peers, { concurrency, adopts: role === 'server' }) }
}
