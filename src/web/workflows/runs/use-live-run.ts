import { useEffect, useState } from 'react'
import type { RunStreamEvent, RunView } from '../../../api/schemas/workflows'
import { apiPath } from '../../../client/api-client'
import { api } from '../../api/client'
import { REDRAW_MS, stayConnected } from '../../api/stay-connected'
import { isLive } from '../run-statuses'
import { type LiveRun, withEvents } from './run-progress'

/** A run as it goes on, and why its stream is broken, while it is. */
export function useLiveRun(first: RunView): LiveRun & { interruption: string | null } {
  const [live, setLive] = useState<LiveRun>({ run: first, progress: new Map() })
  const [interruption, setInterruption] = useState<string | null>(null)
  useEffect(() => {
    if (!isLive(first.status)) return
    const controller = new AbortController()
    void follow(
      first.id,
      controller.signal,
      (events) => setLive((now) => withEvents(now, events)),
      setInterruption,
    )
    return () => controller.abort()
  }, [first])
  return { ...live, interruption }
}

async function follow(
  id: string,
  signal: AbortSignal,
  show: (events: RunStreamEvent[]) => void,
  interrupt: (reason: string | null) => void,
): Promise<void> {
  const waiting: RunStreamEvent[] = []
  const flush = (): void => show(waiting.splice(0))
  async function listen(): Promise<'ended' | undefined> {
    // Each connection starts with the whole run, so nothing is missed between two.
    for await (const message of api.events<RunStreamEvent>(apiPath`/workflow-runs/${id}/events`, {
      signal,
    })) {
      if (waiting.push(message) === 1) setTimeout(flush, REDRAW_MS)
      if (message.event === 'run') interrupt(null)
      if (message.event === 'end') {
        flush()
        return 'ended'
      }
    }
  }
  await stayConnected(signal, listen, interrupt)
}
