import type { JobView } from '../api/schemas/jobs'
import type { RunView } from '../api/schemas/workflows'
import { whyNotASweep } from '../model/sweeps/no-single-result'
import { type ApiClient, ApiError, apiPath } from './api-client'

export function unlessMissing<T>(request: Promise<T>): Promise<T | null> {
  return request.catch((error: unknown) => {
    if (error instanceof ApiError && error.status === 404) return null
    throw error
  })
}

/** The job or the workflow run that has this id, and its route. */
export async function findRecord(
  api: ApiClient,
  id: string,
): Promise<{ route: string; record: JobView | RunView }> {
  for (const route of [apiPath`/jobs/${id}`, apiPath`/workflow-runs/${id}`]) {
    const record = await unlessMissing(api.get<JobView | RunView>(route))
    if (record) return { route, record }
  }
  if (await unlessMissing(api.get(apiPath`/sweeps/${id}`)))
    throw new ApiError(422, { message: whyNotASweep(id), problems: [] })
  throw new ApiError(404, { message: `No job or workflow run has the id "${id}".`, problems: [] })
}
