import { eventsReply } from '../replies'

/** A reader that is further behind loses the oldest. */
const MOST_WAITING = 2000

/**
 * Streams `first`, and then what the listeners are told, as unnamed events. `present` turns all the news that
 * has come since it was last called into what is sent.
 */
export function streamNews<News>(
  listeners: Set<(news: News) => void>,
  first: News[],
  present: (news: News[]) => unknown[] | Promise<unknown[]> = (news) => news,
): Response {
  let waiting = first
  let wake = (): void => {}
  function listener(news: News): void {
    if (waiting.push(news) > MOST_WAITING) waiting = waiting.slice(MOST_WAITING / 2)
    wake()
  }
  async function* events(signal: AbortSignal): AsyncGenerator<{ data: unknown }> {
    while (!signal.aborted) {
      for (const data of await present(waiting.splice(0))) yield { data }
      if (waiting.length === 0 && !signal.aborted) await new Promise<void>((resolve) => (wake = resolve))
    }
  }
  return eventsReply((signal) => {
    listeners.add(listener)
    signal.addEventListener('abort', () => {
      listeners.delete(listener)
      wake()
    })
    return events(signal)
  })
}
