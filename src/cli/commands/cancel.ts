import type { Command } from 'commander'
import type { JobView } from '../../api/schemas/jobs'
import { apiPath } from '../../client/api-client'
import { reference } from '../lookup'
import type { Session } from '../session'

export function addCancel(program: Command, session: Session): void {
  program
    .command('cancel')
    .description('stop a job that is waiting or running')
    .argument('<job>', 'the id of the job', reference)
    .action(async (id: string) => {
      const api = await session.api()
      const job = await session.showing('Cancelling', api.post<JobView>(apiPath`/jobs/${id}/cancel`))
      const outcome = job.status === 'cancelled' ? 'is cancelled' : `had already ended (${job.status})`
      session.terminal.result(job, `Job ${job.id} ${outcome}.`)
    })
}
