import { useEffect, useState } from 'react'
import type { AppLogEntry } from '../../api/schemas/apps'
import { apiPath } from '../../client/api-client'
import { api } from '../api/client'
import { REDRAW_MS, stayConnected } from '../api/stay-connected'

export const SHOWN_ENTRIES = 1000

interface LiveLog {
  entries: AppLogEntry[]
  /** Why the stream is broken, while it is. */
  interruption: string | null
}

/** The end of an app's log, as it grows. A tab in the background gives up its connection. */
export function useAppLog(name: string): LiveLog {
  const [log, setLog] = useState<LiveLog>({ entries: [], interruption: null })
  useEffect(() => {
    let controller: AbortController | undefined
    function followIfSeen(): void {
      controller?.abort()
      controller = new AbortController()
      if (!document.hidden) void follow(name, controller.signal, setLog)
    }
    followIfSeen()
    document.addEventListener('visibilitychange', followIfSeen)
    return () => {
      document.removeEventListener('visibilitychange', followIfSeen)
      controller?.abort()
    }
  }, [name])
  return log
}

async function follow(name: string, signal: AbortSignal, show: (log: LiveLog) => void): Promise<void> {
  let entries: AppLogEntry[] = []
  let redraw: ReturnType<typeof setTimeout> | undefined
  function showNow(interruption: string | null = null): void {
    clearTimeout(redraw)
    redraw = undefined
    entries.splice(0, entries.length - SHOWN_ENTRIES)
    if (!signal.aborted) show({ entries: [...entries], interruption })
  }

  async function listen(): Promise<undefined> {
    // Each connection starts with the last entries again.
    const fresh: AppLogEntry[] = []
    const path = apiPath`/apps/${name}/logs/stream`
    for await (const { data } of api.events<{ event: string; data: AppLogEntry }>(path, { signal })) {
      entries = fresh
      entries.push(data)
      redraw ??= setTimeout(() => showNow(), REDRAW_MS)
    }
  }
  await stayConnected(signal, listen, showNow)
}
