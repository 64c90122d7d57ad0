import { waitAtMost } from '../../runtimes/wait-at-most'
import { isOutage } from '../../store/peers'
import type { Store } from '../../store/store'
import { unfinishedByVersion } from '../../store/unfinished-jobs'
import { kindLabel } from './labels'

/** Prometheus gives a scrape ten seconds. */
const PATIENCE_MS = 5000

interface KindFigures {
  waiting: number
  running: number
  oldestSeconds: number
  slots: number
}

/** The unfinished jobs and the live processes of a database. */
export interface Census {
  kinds: Map<string, KindFigures>
  processes: { server: number; worker: number }
}

/** Null when the database is away, which is when the other metrics are wanted most. */
export async function takeCensus(store: Store, ownSlots: number): Promise<Census | null> {
  let census: Census | null = null
  const counting = count(store, ownSlots).then(
    (counted) => (census = counted),
    (error) => (isOutage(error) ? null : Promise.reject(error)),
  )
  await waitAtMost(PATIENCE_MS, counting)
  return census
}

async function count({ database, peers, versions }: Store, ownSlots: number): Promise<Census> {
  const kinds = new Map<string, KindFigures>()
  const slots = peers.isShared ? 0 : ownSlots
  const of = (kind: string): KindFigures =>
    kinds.getOrInsert(kind, { waiting: 0, running: 0, oldestSeconds: 0, slots })

  for (const { versionId, status, total, oldest } of await unfinishedByVersion(database)) {
    const figures = of(kindLabel(await versions.get(versionId)))
    figures[status === 'pending' ? 'waiting' : 'running'] += total
    if (status === 'pending')
      figures.oldestSeconds = Math.max(figures.oldestSeconds, (Date.now() - Date.parse(oldest)) / 1000)
  }
  const processes = { server: peers.isShared ? 0 : 1, worker: 0 }
  for (const member of await peers.members()) {
    if (member.role === 'command') continue
    processes[member.role]++
    for (const kind of member.kinds) of(kind).slots += member.slots
  }
  return { kinds, processes }
}
