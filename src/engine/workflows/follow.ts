import type { Progress } from '../../model/job'
import { writeJson } from '../../model/json'
import type { NodeState, NodeStates, Run } from '../../store/workflows/run-record'
import { hasSettled } from './run-state'
import type { Runs } from './runs'
import type { WorkflowContext } from './step'

/** Changes that come faster than anyone could watch are sent together, so that watching costs a run little. */
const GATHER_MS = 20
/** For the steps of a run that another process drives. */
const LOOK_AGAIN_MS = 500

export type RunChange =
  | { event: 'run' | 'end'; run: Run; nodes: NodeStates }
  | { event: 'node'; key: string; state: NodeState }
  | { event: 'progress'; key: string; progress: Progress }

/** A run as it is, and then each change of a node. A slow reader gets only a node's latest state. */
export async function* followRun(
  { store, jobs, runs }: WorkflowContext & { runs: Runs },
  id: string,
  signal: AbortSignal,
): AsyncGenerator<RunChange> {
  const read = <T>(work: () => Promise<T>): Promise<T> => store.peers.patiently(work)
  let changed = Promise.withResolvers<void>()
  const wake = (): void => changed.resolve()
  const touched = new Set<string>()
  const sent = new Map<string, NodeState>()
  /** The running nodes that have a job, whose progress is worth showing. */
  const watched = new Map<string, { jobId: string; sent: string; stop(): void }>()

  function remember(key: string, state: NodeState): void {
    sent.set(key, state)
    watched.get(key)?.stop()
    watched.delete(key)
    const { status, jobId } = state
    if (status === 'running' && jobId)
      watched.set(key, { jobId, sent: '', stop: jobs.events.subscribe(jobId, wake) })
  }

  function* news(nodes: NodeStates, keys: Iterable<string>): Generator<RunChange> {
    for (const key of keys) {
      touched.delete(key)
      const [before, state] = [sent.get(key), nodes.get(key)]
      if (!state || (before && (hasSettled(before) || Bun.deepEquals(before, state)))) continue
      remember(key, state)
      yield { event: 'node', key, state }
    }
  }

  using listening = new DisposableStack()
  listening.defer(runs.events.subscribe(id, wake))
  listening.defer(
    runs.changes.subscribe(id, (key) => {
      if (key !== null) touched.add(key)
      wake()
    }),
  )
  listening.adopt(setInterval(wake, LOOK_AGAIN_MS), clearInterval)
  listening.defer(() => {
    for (const { stop } of watched.values()) stop()
  })

  let run = await runs.get(id)
  const first = new Map(await runs.nodesOf(run))
  for (const [key, state] of first) remember(key, state)
  yield { event: 'run', run, nodes: first }
  while (!signal.aborted) {
    changed = Promise.withResolvers()
    const live = run.completedAt ? undefined : runs.liveNodesOf(id)
    if (live && (await read(() => runs.isUnderWay(id)))) yield* news(live, touched)
    else {
      run = await read(() => runs.get(id))
      const nodes = await read(() => runs.nodesOf(run))
      yield* news(nodes, nodes.keys())
      if (run.completedAt) return yield { event: 'end', run, nodes }
    }
    for (const [key, job] of watched) {
      const { progress } = await read(() => store.jobOutput.readSoFar(job.jobId))
      const text = writeJson(progress)
      if (progress && text !== job.sent) yield { event: 'progress', key, progress }
      job.sent = text
    }
    await changed.promise
    await Bun.sleep(GATHER_MS)
  }
}
