import type { Check } from '../../model/report'
import { counted } from '../../model/wording'
import type { AppTarget } from '../../runtimes/app/app-runtime'
import { readCronFiles } from '../../runtimes/app/cron-files'
import { Findings } from '../findings'
import type { CheckingState, LoadContext } from '../format'

/** No check for an app without cron files. A bad one only warns: it keeps nothing else from running. */
export async function checkCron(
  target: AppTarget & { state: CheckingState },
  { runtimes, limits }: LoadContext,
): Promise<Check[]> {
  const { app } = runtimes
  const place = {
    folder: target.folder,
    env: app.environmentOf(target),
    masker: target.state.masker,
    scratch: app.scratch,
  }
  const files = await readCronFiles(place, limits)
  const findings = new Findings({
    cron_jobs_load: `Read the schedule of ${counted(files.length, 'cron job')}.`,
  })
  for (const { job, fault } of files)
    if (fault) findings.warn('cron_jobs_load', { file: `cron/${job}.ts` }, fault)
  return files.length > 0 ? [findings.check('cron_jobs_load')] : []
}
