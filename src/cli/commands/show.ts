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
    .description("show a package's functions and versions, or the record of a job, run or sweep")
    .argument('<target>', 'a name[@version], or an id from "toolcrib jobs"')
    .option('--out <dir>', "save a job's or a run's files in this folder")
    .action(async (target: string, { out }: { out?: string }) => {
      const api = await session.api()
      const job = UUID.test(target) && (await unlessMissing(api.get<JobView>(apiPath`/jobs/${target}`)))
      if (job) return showJob(session, job, out)
      if (UUID.test(target) && (await unlessMissing(api.get(apiPath`/workflow-runs/${target}`))))
        return (await import('../workflow/runs')).showRun(session, target, { out })
      if (UUID.test(target) && (await unlessMissing(api.get(apiPath`/sweeps/${target}`)))) {
        if (out !== undefined)
          throw new Failure(
            EXIT.wrongCall,
            `To save a sweep's rows: toolcrib sweeps show ${target} --out FILE`,
          )
        return (await import('../sweep/later')).showSweep(session, target, undefined)
      }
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
    throw new Failure(EXIT.wrongCall, `No job or package has the id ${target}. See "toolcrib jobs".`)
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
