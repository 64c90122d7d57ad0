import { type Command, Option } from 'commander'
import type { JobList } from '../../api/schemas/jobs'
import { JOB_STATUSES, type JobStatus } from '../../model/job'
import { duration, localTime, table } from '../layout'
import { LARGEST_PAGE } from '../lookup'
import { wholeNumber } from '../options'
import type { Session } from '../session'

type JobFilters = { package?: string; function?: string; status?: JobStatus; limit: number; offset: number }

export function addJobs(program: Command, session: Session): void {
  program
    .command('jobs')
    .description('list jobs, newest first')
    .option('--package <name>', 'only those of this package')
    .option('--function <name>', 'only those of this function')
    .addOption(new Option('--status <status>', 'only those with this status').choices(JOB_STATUSES))
    .option('--limit <count>', 'how many', wholeNumber(1, LARGEST_PAGE), 20)
    .option('--offset <count>', 'skip this many', wholeNumber(0, 1_000_000_000), 0)
    .action(async (query: JobFilters) => {
      const list = await (await session.api()).get<JobList>('/jobs', { query })
      session.terminal.result(list, () => jobsText(list))
      const next = query.offset + list.jobs.length
      if (list.jobs.length === 0) session.terminal.note('No jobs.')
      else if (next < list.total) session.terminal.note(`${list.total - next} more: add --offset ${next}.`)
    })
}

function jobsText({ jobs }: JobList): string {
  if (jobs.length === 0) return ''
  const rows = jobs.map((job) => [
    job.id,
    job.status,
    `${job.package_name}@${job.version}`,
    job.function_name,
    localTime(job.created_at),
    job.duration_ms === null ? '' : duration(job.duration_ms),
  ])
  return table([['JOB', 'STATUS', 'PACKAGE', 'FUNCTION', 'CREATED', 'DURATION'], ...rows])
}
