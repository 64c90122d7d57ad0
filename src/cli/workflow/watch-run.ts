import type { RunStreamEvent, RunView } from '../../api/schemas/workflows'
import { type ApiClient, ApiError, apiPath } from '../../client/api-client'
import { EXIT, Failure } from '../failure'
import { whenAborted } from '../interrupt'
import { progressText } from '../run/progress-text'
import type { Session } from '../session'

/** Shows a run's progress, cancels it on Ctrl+C, and gives it once it has ended. */
export async function watchRun(session: Session, run: RunView): Promise<RunView> {
  const api = await session.api()
  const total = run.plan_snapshot.nodes.length
  const settled = new Set<string>()
  let message = 'Running'
  const ended = followRun(api, run.id, ({ event, data }) => {
    const states =
      event === 'node' ? { [data.node_key]: data.state } : event === 'run' ? data.node_states : {}
    for (const [key, { status, items }] of Object.entries(states)) {
      if (status === 'running') message = items ? `${key} ${items.done}/${items.total}` : key
      else if (status !== 'pending') settled.add(key)
    }
  })
  const activity = (): string => progressText({ step: settled.size, total, message })
  const first = await session.showing(activity, Promise.race([ended, whenAborted(session.interrupted)]))
  if (first) return first
  session.terminal.note('Cancelling the run. Press Ctrl+C again to stop waiting.')
  // Only the stream tells how it ended: the run may have finished in the meantime.
  api.post(apiPath`/workflow-runs/${run.id}/cancel`).catch(() => {})
  return ended
}

async function followRun(
  api: ApiClient,
  id: string,
  onEvent: (event: RunStreamEvent) => void,
): Promise<RunView> {
  try {
    for await (const event of api.events<RunStreamEvent>(apiPath`/workflow-runs/${id}/events`)) {
      if (event.event === 'end') return event.data
      onEvent(event)
    }
  } catch (error) {
    if (error instanceof ApiError || error instanceof Failure) throw error
  }
  const advice = `"toolcrib workflow show ${id}" tells what became of it.`
  throw new Failure(EXIT.failed, `The connection to the server broke before run ${id} ended. ${advice}`)
}
