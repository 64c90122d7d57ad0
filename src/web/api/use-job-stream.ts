import { replaceEqualDeep } from '@tanstack/react-query'
import { useEffect, useState } from 'react'
import type { JobStreamEvent, JobView } from '../../api/schemas/jobs'
import { apiPath } from '../../client/api-client'
import { hasEnded, type LogEntry, type Progress } from '../../model/job'
import type { Values } from '../../model/values/value'
import { api } from './client'
import { refreshJobs, updateJob } from './jobs'
import { REDRAW_MS, stayConnected } from './stay-connected'

export interface JobStream {
  log: LogEntry[]
  progress: Progress | null
  /** The outputs so far. Those that an event leaves as they were keep their identity, and are not redrawn. */
  outputs: Values | null
  /** Why the stream is broken, while it is. */
  interruption: string | null
}

const NOTHING_YET: JobStream = { log: [], progress: null, outputs: null, interruption: null }

/** A job's log, progress and outputs as they come. Its status and result go to the cache that `useJob` reads. */
export function useJobStream(id: string): JobStream {
  const [stream, setStream] = useState(NOTHING_YET)
  useEffect(() => {
    const controller = new AbortController()
    setStream(NOTHING_YET)
    void follow(id, controller.signal, setStream)
    return () => controller.abort()
  }, [id])
  return stream
}

async function follow(id: string, signal: AbortSignal, show: (stream: JobStream) => void): Promise<void> {
  let state = NOTHING_YET
  let redraw: ReturnType<typeof setTimeout> | undefined
  const showNow = (): void => {
    clearTimeout(redraw)
    redraw = undefined
    if (!signal.aborted) show({ ...state, log: [...state.log] })
  }

  async function listen(): Promise<'ended' | undefined> {
    // Each connection replays the log from its start.
    const fresh: JobStream = { ...state, log: [], interruption: null }
    for await (const message of api.events<JobStreamEvent>(apiPath`/jobs/${id}/events`, { signal })) {
      state = fresh
      if (message.event === 'end') {
        showNow()
        finish(message.data)
        return 'ended'
      }
      if (message.event === 'log') state.log.push(message.data)
      else if (message.event === 'progress') state.progress = message.data
      else if (message.event === 'outputs') state.outputs = replaceEqualDeep(state.outputs, message.data)
      else if (message.event === 'status' && message.data.status === 'running') updateJob(id, started)
      redraw ??= setTimeout(showNow, REDRAW_MS)
    }
  }

  await stayConnected(signal, listen, (interruption) => {
    state = { ...state, interruption }
    showNow()
  })
}

function started(job: JobView): JobView {
  return job.status === 'pending' ? { ...job, status: 'running', started_at: new Date().toISOString() } : job
}

function finish(ended: JobView): void {
  updateJob(ended.id, (known) => (hasEnded(known.status) ? known : ended))
  void refreshJobs()
}
