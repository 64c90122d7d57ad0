import type { ServerContext } from '@modelcontextprotocol/server'
import type { ApiClient } from '../../client/api-client'
import type { Progress } from '../../model/job'
import type { JobStreamEvent, JobView } from '../schemas/jobs'
import type { NodeState, RunStreamEvent, RunView } from '../schemas/workflows'

export type CallRequest = ServerContext['mcpReq']

/** Tells the client of progress, if it asked. */
function progressReporter({ _meta, notify }: CallRequest): (progress: Progress) => Promise<void> {
  const progressToken = _meta?.progressToken
  let last: number | undefined
  return async ({ step, total, message }) => {
    if (progressToken === undefined) return
    // The protocol wants a number that only grows, and a job may count each of its phases from the start.
    const grows = step !== null && (last === undefined || step > last)
    last = grows ? step : (last ?? 0) + 1
    const params = {
      progressToken,
      progress: last,
      ...(grows && total !== null && { total }),
      ...(message !== null && { message }),
    }
    await notify({ method: 'notifications/progress', params })
  }
}

const isSettled = ({ status }: NodeState): boolean => status !== 'pending' && status !== 'running'

/** The record of the job or run at `route`: once it has ended, or as it is after `seconds`. */
export async function follow(
  api: ApiClient,
  route: string,
  seconds: number,
  request: CallRequest,
): Promise<JobView | RunView> {
  const report = progressReporter(request)
  const timeUp = new AbortController()
  const timer = setTimeout(() => timeUp.abort(), seconds * 1000)
  const signal = AbortSignal.any([request.signal, timeUp.signal])
  const settled = new Set<string>()
  let nodeCount = 0
  try {
    for await (const change of api.events<JobStreamEvent | RunStreamEvent>(`${route}/events`, { signal })) {
      if (change.event === 'end') return change.data
      if (change.event === 'run') {
        const nodes = Object.entries(change.data.node_states)
        nodeCount = nodes.length
        for (const [key, state] of nodes) if (isSettled(state)) settled.add(key)
      } else if (change.event === 'node' && isSettled(change.data.state)) {
        const { node_key, state } = change.data
        await report({
          step: settled.add(node_key).size,
          total: nodeCount,
          message: `${node_key}: ${state.status}`,
        })
      } else if (change.event === 'progress' && !('node_key' in change.data)) await report(change.data)
    }
  } catch {
    // The time is up or the stream broke. Either way the record tells how things stand.
  } finally {
    clearTimeout(timer)
  }
  return api.get(route)
}
