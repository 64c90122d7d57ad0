import type { Command } from 'commander'
import type { JobList } from '../../api/schemas/jobs'
import type { PackageView, Removal } from '../../api/schemas/packages'
import { type ApiClient, ApiError, apiPath } from '../../client/api-client'
import { counted } from '../../model/wording'
import { confirm } from '../confirm'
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
      const found = await findRemovable(api, target)
      if (!yes) await confirmRemoval(session, await countEffects(api, target, found))
      const removal = await api.json<Removal>('DELETE', apiPath`/packages/${found?.id ?? target}`)
      session.terminal.result(removal, `Removed ${effects(removal)}.`)
    })
}

/** Null for a package that was never deployed. It may still have jobs, secrets and images. */
async function findRemovable(api: ApiClient, target: string): Promise<PackageView | null> {
  try {
    return await getWholePackage(api, target)
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 404) || target.includes('@')) throw error
    // This route knows such packages too, and refuses any other name.
    await api.get(apiPath`/packages/${target}/settings`)
    return null
  }
}

async function countEffects(api: ApiClient, target: string, found: PackageView | null): Promise<Removal> {
  const [versions, jobs] = await Promise.all([
    found && getVersions(api, found),
    api.get<JobList>('/jobs', { query: { package: found?.id ?? target, limit: 1 } }),
  ])
  return { name: found?.reference ?? target, versions: versions?.total ?? 0, jobs: jobs.total }
}

function effects({ name, versions, jobs }: Removal): string {
  return `${printableLine(name)} with ${counted(versions, 'version')} and ${counted(jobs, 'job')}`
}

function confirmRemoval(session: Session, removal: Removal): Promise<void> {
  const warning = `This deletes ${effects(removal)} for good, with its schedules and the jobs' files and logs. Starred jobs go too. "toolcrib archive" keeps them.`
  return confirm(session, warning, 'Remove it?', 'Nothing was removed.')
}
