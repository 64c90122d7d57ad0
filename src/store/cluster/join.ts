import { type Peers, unlessOutage } from '../peers'
import type { JobQueue, WorkOptions } from '../queue'
import { TableQueue, type WorkParts } from '../table-queue'
import { BossQueue } from './boss-queue'
import { ClusterPeers } from './cluster-peers'
import { DEFAULT_CLUSTER_SETTINGS } from './cluster-settings'
import { CommandQueue } from './command-queue'
import { claimDataHome, homeIdOf } from './data-home'
import { Entries } from './entries'

/** Makes this process one of those that share a PostgreSQL. */
export async function join(
  parts: WorkParts,
  url: string,
  { home, concurrency, role, cluster = DEFAULT_CLUSTER_SETTINGS }: WorkOptions,
): Promise<{ queue: JobQueue; peers: Peers }> {
  const { database, jobs, presence } = parts
  const { leaseSeconds } = cluster
  const homeId = homeIdOf(home, presence)
  const peers = new ClusterPeers(database, url, { id: presence.id, role, homeId }, leaseSeconds)
  const onFault = unlessOutage((error) => peers.onFault(error))
  const entries = new Entries(database, url, peers.listener, leaseSeconds, onFault)
  const context = { database, jobs, peers, entries, self: presence.id, leaseSeconds }
  const shared = new BossQueue(context, role === 'command' ? null : concurrency)
  peers.beforeLeaving = () => shared.close()
  try {
    await peers.lease.startClock()
    // Those that died on this very home have let go of their locks, and need not be waited for.
    await peers.lease.end(presence.sweep())
    if (role === 'server') await claimDataHome(database, { id: homeId, path: home }, cluster)
    await peers.start()
  } catch (error) {
    await peers.close()
    throw error
  }
  if (role !== 'command') return { peers, queue: shared }
  const own = new TableQueue(parts, peers, { concurrency, adopts: false })
  return { peers, queue: new CommandQueue(shared, own, peers) }
}
