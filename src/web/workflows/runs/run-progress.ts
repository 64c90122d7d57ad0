import type { RunStreamEvent, RunView } from '../../../api/schemas/workflows'
import type { Progress } from '../../../model/job'

export interface LiveRun {
  run: RunView
  /** The last that each node has reported. */
  progress: ReadonlyMap<string, Progress>
}

/** Applies events in batches, as a copy of all the nodes for each event would make a long run quadratic. */
export function withEvents(before: LiveRun, events: RunStreamEvent[]): LiveRun {
  let { run } = before
  let states = new Map(Object.entries(run.node_states))
  const progress = new Map(before.progress)
  for (const { event, data } of events) {
    if (event === 'run' || event === 'end') {
      run = data
      states = new Map(Object.entries(data.node_states))
    } else if (event === 'node') states.set(data.node_key, data.state)
    else if (event === 'progress') progress.set(data.node_key, data)
    // The end comes with the whole record, and the results must not lag behind the word Completed.
    else if (data.status === 'running') run = { ...run, status: data.status }
  }
  return { run: { ...run, node_states: Object.fromEntries(states) }, progress }
}
