import type { RunView } from '../../api/schemas/workflows'
import { apiPath } from '../../client/api-client'
import type { Port } from '../../model/types/port-type'
import { getOwn } from '../../model/values/own-keys'
import type { GraphReport } from '../../model/workflows/report'
import { EXIT, Failure } from '../failure'
import { beginWork, exitUnfinished } from '../follow'
import { readAssignments } from '../run/call'
import { gatherInputs } from '../run/inputs'
import type { RunOptions } from '../run/run-job'
import { uploadFiles } from '../run/upload-files'
import { prepareFolder, saveNamedFiles } from '../save-files'
import type { Session } from '../session'
import { checkFile, checkVersion, getVersion, isFileTarget, noteWarnings, presentReport } from './files'
import { endingText, filesAmong, outputsText, runText } from './run-text'
import { watchRun } from './watch-run'

interface Runnable {
  route: string
  yaml?: string
  inputs: Port[]
  report: GraphReport
}

async function findRunnable(session: Session, target: string): Promise<Runnable> {
  if (isFileTarget(target)) return { route: '/workflow-files/runs', ...(await checkFile(session, target)) }
  const version = await getVersion(session, target)
  const report = await checkVersion(session, version)
  return { route: apiPath`/workflows/${version.id}/runs`, inputs: version.signature.inputs, report }
}

export async function runWorkflow(
  session: Session,
  target: string,
  words: string[],
  options: RunOptions,
): Promise<void> {
  const assignments = readAssignments(words)
  if (target === '-' && options.input === '-') {
    throw new Failure(EXIT.wrongCall, 'Standard input can hold the workflow or its inputs, but not both.')
  }
  const { route, yaml, inputs, report } = await findRunnable(session, target)
  if (!report.valid) return presentReport(session, report, target)
  noteWarnings(session, report, target)
  const { payload, files } = await gatherInputs(inputs, assignments, options.input)
  if (options.out !== undefined) prepareFolder(options.out)
  const file_inputs = await uploadFiles(session, '/workflow-uploads', files)
  await runToEnd(
    session,
    route,
    { ...(yaml !== undefined && { yaml }), inputs: payload, file_inputs },
    options,
  )
}

export async function resumeRun(session: Session, id: string, options: RunOptions): Promise<void> {
  if (options.out !== undefined) prepareFolder(options.out)
  await runToEnd(session, apiPath`/workflow-runs/${id}/resume`, undefined, options)
}

async function runToEnd(session: Session, route: string, body: unknown, { out }: RunOptions): Promise<void> {
  const api = await session.api()
  beginWork(session)
  const run = await watchRun(session, await api.post<RunView>(route, { body }))
  if (run.status !== 'completed') exitUnfinished(session)
  session.terminal.result(run, () => outputsText(run))
  await offerFiles(session, run, out)
  session.terminal.note(endingText(run))
}

export async function showRun(session: Session, id: string, { out }: RunOptions): Promise<void> {
  const run = await (await session.api()).get<RunView>(apiPath`/workflow-runs/${id}`)
  if (out !== undefined) prepareFolder(out)
  session.terminal.result(run, () => runText(run))
  await offerFiles(session, run, out)
}

export async function cancelRun(session: Session, id: string): Promise<void> {
  const api = await session.api()
  const run = await session.showing('Cancelling', api.post<RunView>(apiPath`/workflow-runs/${id}/cancel`))
  const outcome = run.status === 'cancelled' ? 'is cancelled' : `had already ended (${run.status})`
  session.terminal.result(run, `Run ${run.id} ${outcome}.`)
}

/** Saves the files that nodes made, or says how to. An `if` or a `merge` only passes a file on. */
async function offerFiles(session: Session, run: RunView, folder: string | undefined): Promise<void> {
  const files = run.plan_snapshot.nodes.flatMap(({ key, kind, outputs }) => {
    const made = kind === 'if' || kind === 'merge' ? null : getOwn(run.node_states, key)?.outputs
    const subfolder = key.replace(/[/\\]|^\./g, '_')
    return filesAmong(made ?? {}, outputs).map(([, file]) => [`${subfolder}/${file.filename}`, file] as const)
  })
  const command = `toolcrib workflow show ${run.id} --out DIR`
  if (folder !== undefined) await session.showing('Saving', saveNamedFiles(session, files, folder, command))
  else if (files.length > 0) session.terminal.note(`To save the files: ${command}`)
}
