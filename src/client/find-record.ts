import type { JobView } from '../api/schemas/jobs'
import type { RunView } from '../api/schemas/workflows'
import { type ApiClient, ApiError, apiPath } from './api-client'

/** The job or the workflow run that has this id, and its route. */
export async function findRecord(
  api: ApiClient,
  id: string,
): Promise<{ route: string; record: JobView | RunView }> {
  for (const route of [apiPath`/jobs/${id}`, apiPath`/workflow-runs/${id}`]) {
    try {
      return { route, record: await api.get(route) }
    } catch (error) {
      if (!(error instanceof ApiError && error.status === 404)) throw error
    }
  }
  throw new ApiError(404, { message: `No job or workflow run has the id "${id}".`, problems: [] })
}
