import type { JobView } from '../../api/schemas/jobs'
import type { RunView } from '../../api/schemas/workflows'
import { findRecord } from '../../client/find-record'
import { beginWork, exitUnfinished } from '../follow'
import { endingText } from '../job-text'
import { watchJob } from '../run/run-job'
import type { Session } from '../session'
import { endingText as runEndingText } from '../workflow/run-text'
import { watchRun } from '../workflow/watch-run'
import { compare } from './compare'

export interface ReplayOptions {
  version?: string
  check?: boolean
}

export async function replay(session: Session, id: string, { version, check }: ReplayOptions): Promise<void> {
  const api = await session.api()
  const { route, record } = await findRecord(api, id)
  beginWork(session)
  const start = <T>(): Promise<T> => api.post<T>(`${route}/replay`, { body: { version } })
  const ended =
    'job_id' in record
      ? await watchJob(session, (await start<JobView>()).id)
      : await watchRun(session, await start<RunView>())
  if (ended.status !== 'completed') exitUnfinished(session)
  await compare(session, id, ended.id, check)
  session.terminal.note('job_id' in ended ? endingText(ended) : runEndingText(ended))
}
