import { isOutage } from '../../store/peers'
import type { Ends, SharedEvents } from './shared-events'

/** Jobs, or workflow runs. */
export interface Awaitables<Item extends Ends> {
  events: SharedEvents<Item>
  /** Cheaper than `get`. */
  isUnderWay(id: string): Promise<boolean>
  get(id: string): Promise<Item>
}

/**
 * Gives the record once it has ended, or as it is after `seconds`. Listens before `begin` runs, so no end is missed.
 * An end that no event tells of is found by looking. An outage of the database does not end the wait.
 */
export async function awaitEnd<Item extends Ends>(
  source: Awaitables<Item>,
  id: string,
  seconds: number,
  begin?: () => Promise<Item>,
): Promise<Item> {
  const { peers } = source.events
  const deadline = performance.now() + seconds * 1000
  const read = <T>(work: () => Promise<T>): Promise<T> =>
    Number.isFinite(seconds) ? work() : peers.patiently(work)
  let ended: Item | null = null
  let wake = (): void => {}
  const unsubscribe = source.events.subscribe(id, (item) => {
    if (!item) return
    ended = item
    wake()
  })
  try {
    const first = await (begin ? begin() : read(() => source.get(id)))
    if (first.completedAt) return first
    while (!ended) {
      const left = Math.max(0, deadline - performance.now())
      const isLast = left <= peers.lookMs
      let timer: Timer | undefined
      await new Promise<void>((resolve) => {
        wake = resolve
        timer = setTimeout(resolve, Math.min(left, peers.lookMs))
      })
      clearTimeout(timer)
      if (ended) break
      try {
        if (isLast || !(await read(() => source.isUnderWay(id)))) return await read(() => source.get(id))
      } catch (error) {
        if (!isOutage(error) || !Number.isFinite(seconds)) throw error
        if (isLast) return first
      }
    }
    return ended
  } finally {
    unsubscribe()
  }
}
