import type { JobStreamEvent, JobView } from '../api/schemas/jobs'
import { type ApiClient, ApiError, apiPath } from '../client/api-client'
import { EXIT, Failure } from './failure'

export type LiveEvent = Exclude<JobStreamEvent, { event: 'end' }>

/** Passes on a job's events from its start, and gives its record once it has ended. */
export async function followJob(
  api: ApiClient,
  id: string,
  onEvent: (event: LiveEvent) => void,
): Promise<JobView> {
  try {
    for await (const event of api.events<JobStreamEvent>(apiPath`/jobs/${id}/events`)) {
      if (event.event === 'end') return event.data
      onEvent(event)
    }
  } catch (error) {
    if (error instanceof ApiError || error instanceof Failure) throw error
  }
  throw new Failure(
    EXIT.failed,
    `The connection to the server broke before job ${id} ended. "toolcrib show ${id}" tells what became of it.`,
  )
}
