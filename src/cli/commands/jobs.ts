import type { Command } from 'commander'
import { type HistoryOptions, printHistory, withHistoryFilters } from '../library/listing'
import type { Session } from '../session'

export function addJobs(program: Command, session: Session): void {
  withHistoryFilters(program.command('jobs'))
    .description('list jobs, workflow runs and sweeps, newest first')
    .action((options: HistoryOptions) => printHistory(session, options))
}
