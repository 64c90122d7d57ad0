import type { AcceptedJob, JobResult, JobView } from '../../api/schemas/jobs'
import type { DeployReply, PackageView } from '../../api/schemas/packages'
import { apiPath } from '../../client/api-client'
import { awaitOrCancel, beginWork, exitUnfinished, followJob } from '../follow'
import { endingText, outputsText } from '../job-text'
import { isLocalTarget, sendPackage } from '../local-package'
import { getPackage, getPorts } from '../lookup'
import { findingsText } from '../report-text'
import { prepareFolder, saveFiles } from '../save-files'
import type { Session } from '../session'
import { chooseFunction, readCall } from './call'
import { gatherInputs, type Inputs } from './inputs'
import { progressText } from './progress-text'
import { uploadFiles } from './upload-files'

export interface RunOptions {
  input?: string
  out?: string
}

export async function runJob(
  session: Session,
  target: string,
  words: string[],
  options: RunOptions,
): Promise<void> {
  const call = readCall(words)
  const isLocal = isLocalTarget(target)
  const found = isLocal ? await storeDraft(session, target) : await getPackage(await session.api(), target)
  const fn = chooseFunction(found, call.functionName)
  const inputs = await gatherInputs(fn.ports.inputs, call.assignments, options.input)
  if (options.out !== undefined) prepareFolder(options.out)

  // A name stays a name: the server knows whether all its versions are yanked, or its folder just changed.
  const route = apiPath`/packages/${isLocal ? fn.version_id : target}/functions/${fn.name}`
  const job = await watchJob(session, await submit(session, route, inputs))
  if (job.status !== 'completed') exitUnfinished(session)
  await present(session, job, options.out)
}

export async function storeDraft(session: Session, target: string): Promise<PackageView> {
  const draft = sendPackage<DeployReply>(session, target, '/packages/from-zip', {
    query: { draft: true },
    lendSecrets: true,
  })
  const reply = await session.showing('Checking the package', draft)
  // A warning may be about a unit, so it belongs beside the numbers.
  const warnings = findingsText(reply.validation_results)
  if (warnings) session.terminal.note(warnings)
  return reply.package
}

async function submit(session: Session, route: string, { payload, files }: Inputs): Promise<string> {
  const api = await session.api()
  const uploads = await uploadFiles(session, `${route}/uploads`, files)
  beginWork(session)
  const body = { payload, file_inputs: uploads }
  return (await api.post<AcceptedJob>(`${route}/execute`, { body })).job_id
}

/** Shows a job's log and progress, cancels it on Ctrl+C, and gives it once it has ended. */
export async function watchJob(session: Session, id: string): Promise<JobView> {
  const { terminal } = session
  const api = await session.api()
  let activity = 'Waiting'
  const ended = followJob(api, id, ({ event, data }) => {
    if (event === 'log') terminal.jobLog(data.chunk, 'stderr')
    else if (event === 'progress') activity = progressText(data)
    else if (data.status === 'running') activity = 'Running'
  })
  return awaitOrCancel(session, { noun: 'job', route: apiPath`/jobs/${id}`, activity: () => activity }, ended)
}

async function present(session: Session, job: JobView, out: string | undefined): Promise<void> {
  const { terminal } = session
  const api = await session.api()
  if (terminal.wantsJson) terminal.result(await api.get<JobResult>(apiPath`/jobs/${job.id}/result`), '')
  else terminal.result(null, outputsText(job, (await getPorts(api, job)).outputs))
  if (out !== undefined) await session.showing('Saving', saveFiles(session, job, out))
  else if (Object.keys({ ...job.output_files, ...job.artifacts }).length > 0) {
    terminal.note(`To save the files: toolcrib show ${job.id} --out DIR`)
  }
  if (job.sandboxed === false) terminal.note('This job ran without the sandbox. "toolcrib doctor" says why.')
  terminal.note(endingText(job))
}
