import type { RunStreamEvent, RunView } from '../../api/schemas/workflows'
import { apiPath } from '../../client/api-client'
import { awaitOrCancel, followToEnd } from '../follow'
import { progressText } from '../run/progress-text'
import type { Session } from '../session'

/** Shows a run's progress, cancels it on Ctrl+C, and gives it once it has ended. */
export async function watchRun(session: Session, run: RunView): Promise<RunView> {
  const api = await session.api()
  const total = run.plan_snapshot.nodes.length
  const settled = new Set<string>()
  let message = 'Running'
  const route = apiPath`/workflow-runs/${run.id}`
  const whenBroken = {
    subject: `run ${run.id}`,
    advice: `"toolcrib workflow show ${run.id}" tells what became of it.`,
  }
  const ended = followToEnd<RunStreamEvent>(
    api,
    route,
    ({ event, data }) => {
      const states =
        event === 'node' ? { [data.node_key]: data.state } : event === 'run' ? data.node_states : {}
      for (const [key, { status, items }] of Object.entries(states)) {
        if (status === 'running') message = items ? `${key} ${items.done}/${items.total}` : key
        else if (status !== 'pending') settled.add(key)
      }
    },
    whenBroken,
  )
  const activity = (): string => progressText({ step: settled.size, total, message })
  return awaitOrCancel(session, { noun: 'run', route, activity }, ended)
}
