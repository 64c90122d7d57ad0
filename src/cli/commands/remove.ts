import type { Command } from 'commander'
import type { JobList } from '../../api/schemas/jobs'
import type { Removal } from '../../api/schemas/packages'
import { apiPath } from '../../client/api-client'
import { counted } from '../../model/wording'
import { EXIT, Failure } from '../failure'
import { getVersions, getWholePackage } from '../lookup'
import { printableLine } from '../printable'
import type { Session } from '../session'

export function addRemove(program: Command, session: Session): void {
  program
    .command('remove')
    .description('delete a package for good, with its versions and jobs')
    .argument('<name>', 'the package')
    .option('-y, --yes', 'do not ask')
    .action(async (target: string, { yes }: { yes?: boolean }) => {
      const api = await session.api()
      const found = await getWholePackage(api, target)
      if (!yes) {
        const [versions, jobs] = await Promise.all([
          getVersions(api, found),
          api.get<JobList>('/jobs', { query: { package: found.id, limit: 1 } }),
        ])
        await confirm(session, { name: found.name, versions: versions.total, jobs: jobs.total })
      }
      const removal = await api.json<Removal>('DELETE', apiPath`/packages/${found.id}`)
      session.terminal.result(removal, `Removed ${effects(removal)}.`)
    })
}

function effects({ name, versions, jobs }: Removal): string {
  return `${printableLine(name)} with ${counted(versions, 'version')} and ${counted(jobs, 'job')}`
}

async function confirm({ terminal }: Session, removal: Removal): Promise<void> {
  const warning = `This deletes ${effects(removal)} for good, with the jobs' files and logs. "toolcrib archive" keeps them.`
  if (!process.stdin.isTTY) throw new Failure(EXIT.wrongCall, `${warning} Add --yes to go ahead.`)
  terminal.note(warning)
  if (!/^y(es)?$/i.test(await terminal.ask('Remove it? [y/N] ')))
    throw new Failure(EXIT.failed, 'Nothing was removed.')
}
