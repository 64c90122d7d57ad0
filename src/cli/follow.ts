import type { JobStreamEvent, JobView } from '../api/schemas/jobs'
import { type ApiClient, ApiError, apiPath } from '../client/api-client'
import { EXIT, Failure } from './failure'
import { whenAborted } from './interrupt'
import type { Session } from './session'

/** Call it just before starting a job, a run or a sweep, which Ctrl+C must cancel and not leave behind. */
export function beginWork(session: Session): void {
  session.interrupted.throwIfAborted()
  session.takeOverInterrupts()
}

/** For work that has ended without its result. */
export function exitUnfinished(session: Session): void {
  session.exitCode = session.interrupted.aborted ? EXIT.interrupted : EXIT.failed
}

type Live<Event> = Exclude<Event, { event: 'end' }>
type Ended<Event> = Event extends { event: 'end'; data: infer Record } ? Record : never

/** Passes on the events of the job, run or sweep at `route`, and gives its record once it has ended. */
export async function followToEnd<Event extends { event: string; data: unknown }>(
  api: ApiClient,
  route: string,
  onEvent: (event: Live<Event>) => void,
  whenBroken: { subject: string; advice: string },
): Promise<Ended<Event>> {
  try {
    for await (const event of api.events<Event>(`${route}/events`)) {
      if (event.event === 'end') return event.data as Ended<Event>
      onEvent(event as Live<Event>)
    }
  } catch (error) {
    if (error instanceof ApiError) throw error
  }
  const { subject, advice } = whenBroken
  throw new Failure(EXIT.failed, `The connection to the server broke before ${subject} ended. ${advice}`)
}

export function followJob(
  api: ApiClient,
  id: string,
  onEvent: (event: Live<JobStreamEvent>) => void,
): Promise<JobView> {
  return followToEnd<JobStreamEvent>(api, apiPath`/jobs/${id}`, onEvent, {
    subject: `job ${id}`,
    advice: `"toolcrib show ${id}" tells what became of it.`,
  })
}

/** Shows the activity until the work at `route` has ended, and cancels it on Ctrl+C. */
export async function awaitOrCancel<Record>(
  session: Session,
  { noun, route, activity }: { noun: string; route: string; activity(): string },
  ended: Promise<Record>,
): Promise<Record> {
  const first = await session.showing(activity, Promise.race([ended, whenAborted(session.interrupted)]))
  if (first) return first
  session.terminal.note(`Cancelling the ${noun}. Press Ctrl+C again to stop waiting.`)
  const api = await session.api()
  // Only the stream tells how it ended: it may have finished in the meantime.
  api.post(`${route}/cancel`).catch(() => {})
  return ended
}
