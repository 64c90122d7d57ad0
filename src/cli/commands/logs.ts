import type { Command } from 'commander'
import type { JobLogs } from '../../api/schemas/jobs'
import { apiPath } from '../../client/api-client'
import type { LogEntry } from '../../model/job'
import { followJob } from '../follow'
import { reference } from '../lookup'
import type { Session } from '../session'

export function addLogs(program: Command, session: Session): void {
  program
    .command('logs')
    .description('print what a job printed')
    .argument('<job>', 'the id of the job', reference)
    .option('-f, --follow', 'go on until the job ends')
    .action((id: string, { follow }: { follow?: boolean }) => showLogs(session, id, follow))
}

async function showLogs(session: Session, id: string, follow?: boolean): Promise<void> {
  const { terminal } = session
  const api = await session.api()
  const print = ({ kind, chunk }: LogEntry): void => terminal.jobLog(chunk, kind)
  if (follow) {
    await followJob(api, id, ({ event, data }) => {
      if (event === 'log' && !terminal.wantsJson) print(data)
    })
    if (!terminal.wantsJson) return
  }
  const logs = await api.get<JobLogs>(apiPath`/jobs/${id}/logs`)
  if (terminal.wantsJson) terminal.result(logs, '')
  else logs.entries.forEach(print)
}
