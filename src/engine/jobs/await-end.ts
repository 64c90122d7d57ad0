import type { Events } from './job-events'

/** Events come from this process only. An end that another process brings about is found by looking. */
export const LOOK_AGAIN_MS = 500

interface Ends {
  completedAt: string | null
}

/** Jobs, or workflow runs. */
export interface Awaitables<Item extends Ends> {
  events: Events<Item>
  /** Cheaper than `get`. */
  isUnderWay(id: string): Promise<boolean>
  get(id: string): Promise<Item>
}

/** Gives the record once it has ended, or as it is after `seconds`. Listens before `begin` runs, so no end is missed. */
export async function awaitEnd<Item extends Ends>(
  source: Awaitables<Item>,
  id: string,
  seconds: number,
  begin = (): Promise<Item> => source.get(id),
): Promise<Item> {
  const deadline = performance.now() + seconds * 1000
  let ended: Item | null = null
  let wake = (): void => {}
  const unsubscribe = source.events.subscribe(id, (item) => {
    if (!item) return
    ended = item
    wake()
  })
  try {
    const first = await begin()
    if (first.completedAt) return first
    while (!ended) {
      const left = deadline - performance.now()
      let timer: Timer | undefined
      await new Promise<void>((resolve) => {
        wake = resolve
        timer = setTimeout(resolve, Math.min(left, LOOK_AGAIN_MS))
      })
      clearTimeout(timer)
      if (ended) break
      if (left <= LOOK_AGAIN_MS || !(await source.isUnderWay(id))) return await source.get(id)
    }
    return ended
  } finally {
    unsubscribe()
  }
}
