import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { describeLimit, type Limits } from '../../model/limits'
import { APP_SCHEDULE_ADVICE, APP_SCHEDULES } from '../../model/schedules/app-spellings'
import { quote } from '../../model/wording'
import { type CronPlace, runCronProcess } from './cron-process'

export type CronFile = { job: string } & ({ cron: string; fault: null } | { cron: null; fault: string })

/** The names of an app's cron jobs. Tests, type declarations and hidden files are not jobs. */
export function cronJobsIn(folder: string): string[] {
  const cron = join(folder, 'cron')
  if (!statSync(cron, { throwIfNoEntry: false })?.isDirectory()) return []
  return readdirSync(cron, { withFileTypes: true })
    .filter((entry) => !entry.isDirectory() && /^[^.].*(?<!\.d|\.test|\.spec)\.ts$/.test(entry.name))
    .map(({ name }) => name.slice(0, -'.ts'.length))
    .sort()
}

/** Each file is read in a process of its own, so that one which throws, exits or hangs harms no other. */
export async function readCronFiles(
  place: CronPlace,
  limits: Limits,
  signal?: AbortSignal,
): Promise<CronFile[]> {
  const files: CronFile[] = []
  for (const job of cronJobsIn(place.folder)) {
    const fault = `The app has more cron files than ${describeLimit(limits, 'cronFiles')}.`
    files.push(
      files.length < limits.cronFiles
        ? await readCronFile(place, job, limits, signal)
        : { job, cron: null, fault },
    )
  }
  return files
}

async function readCronFile(
  place: CronPlace,
  job: string,
  limits: Limits,
  signal?: AbortSignal,
): Promise<CronFile> {
  const { reply, error, timedOut } = await runCronProcess(place, 'read', job, limits.cronLoadSeconds, signal)
  const { schedule, scheduleType, hasFunction } = reply
  const faulty = (fault: string): CronFile => ({ job, cron: null, fault })
  const advice = 'Do the work inside its default function.'
  if (timedOut)
    return faulty(`Loading it took more seconds than ${describeLimit(limits, 'cronLoadSeconds')}. ${advice}`)
  if (error !== null) return faulty(`It does not load: ${error}`)
  if (scheduleType === undefined) return faulty(`It ends its process while it loads. ${advice}`)
  if (scheduleType === 'undefined') return faulty(`It exports no "schedule". ${APP_SCHEDULE_ADVICE}`)
  const cron = APP_SCHEDULES.get(schedule)
  if (!cron) {
    const written =
      typeof schedule === 'string'
        ? quote(place.masker.mask(schedule))
        : (schedule ?? `of type ${scheduleType}`)
    return faulty(`The schedule ${written} is unknown. ${APP_SCHEDULE_ADVICE}`)
  }
  return hasFunction
    ? { job, cron, fault: null }
    : faulty('It has no default function. Add "export default async function () { … }".')
}
