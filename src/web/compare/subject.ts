import type { JobView } from '../../api/schemas/jobs'
import type { RunView } from '../../api/schemas/workflows'
import { apiPath } from '../../client/api-client'

/** A job or a workflow run, as far as notes, replays and comparisons care. */
export interface Subject {
  kind: 'job' | 'run'
  id: string
  /** Its own route, and that of its package's or workflow's versions where it has one. */
  route: string
  versionsRoute: string | null
  version: string | null
  replayOf?: string
}

export function subjectOf(record: JobView | RunView): Subject {
  const { id, replay_of, version } = record
  const common = {
    id,
    version: version === null ? null : String(version),
    replayOf: replay_of,
  }
  if ('job_id' in record) {
    const versionsRoute = apiPath`/packages/${record.package_id}/versions`
    return { ...common, kind: 'job', route: apiPath`/jobs/${id}`, versionsRoute }
  }
  const versionsRoute = record.workflow_id && apiPath`/workflows/${record.workflow_id}/versions`
  return { ...common, kind: 'run', route: apiPath`/workflow-runs/${id}`, versionsRoute }
}
