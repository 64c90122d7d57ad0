import type { Command } from 'commander'
import type { JobView } from '../../api/schemas/jobs'
import { apiPath } from '../../client/api-client'
import { unlessMissing } from '../../client/find-record'
import { EXIT, Failure } from '../failure'
import { getPackage, getPorts, getVersions } from '../lookup'
import type { Session } from '../session'

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i

export function addShow(program: Command, session: Session): void {
  program
    .command('show')
    .description("show a package's functions and versions, or a job's record")
    .argument('<target>', 'a name[@version], or the id of a job')
    .option('--out <dir>', "save the job's output files and artifacts in this folder")
    .action(async (target: string, { out }: { out?: string }) => {
      const api = await session.api()
      const job = UUID.test(target) && (await unlessMissing(api.get<JobView>(apiPath`/jobs/${target}`)))
      if (job) return showJob(session, job, out)
      if (out !== undefined)
        throw new Failure(EXIT.wrongCall, `--out needs a job, and there is no job "${target}".`)
      return showPackage(session, target)
    })
}

async function showPackage(session: Session, target: string): Promise<void> {
  const api = await session.api()
  const request = getPackage(api, target)
  const found = await (UUID.test(target) ? unlessMissing(request) : request)
  if (!found)
    throw new Failure(
      EXIT.wrongCall,
      `No job or package has the id ${target}. See "toolcrib jobs". A run has "toolcrib workflow show", and a sweep "toolcrib sweeps show".`,
    )
  const [{ versions }, { packageText }] = await Promise.all([
    getVersions(api, found),
    import('../package-text'),
  ])
  session.terminal.result({ ...found, versions }, () => packageText(found, versions))
}

async function showJob(session: Session, job: JobView, out: string | undefined): Promise<void> {
  const api = await session.api()
  const [ports, { jobText }, { prepareFolder, saveFiles }] = await Promise.all([
    getPorts(api, job),
    import('../job-text'),
    import('../save-files'),
  ])
  if (out !== undefined) prepareFolder(out)
  session.terminal.result(job, () => jobText(job, ports))
  if (out !== undefined) await session.showing('Saving', saveFiles(session, job, out))
}
