import { statSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import type { CheckedFile, ImportReply, WorkflowFile, WorkflowVersion } from '../../api/schemas/workflows'
import { apiPath } from '../../client/api-client'
import { readSettings } from '../../engine/settings'
import { describeLimit } from '../../model/limits'
import { textOrRefuse } from '../../model/text'
import type { GraphReport } from '../../model/workflows/report'
import { isOwnedName } from '../access/owned-name'
import { EXIT, Failure, systemReason } from '../failure'
import { reference } from '../lookup'
import { printableLine } from '../printable'
import { readBytes } from '../run/input-file'
import type { Session } from '../session'
import { findingsText, reportText } from './report-text'

export interface ExportOptions {
  out?: string
  positions: boolean
}

/** A slug has neither a slash nor a dot. A folder that happens to have its name is no rival. */
export function isFileTarget(target: string): boolean {
  if (isOwnedName(target)) return false
  return /[./\\]|^-$/.test(target) || (statSync(target, { throwIfNoEntry: false })?.isFile() ?? false)
}

export async function checkFile(session: Session, path: string): Promise<CheckedFile & WorkflowFile> {
  const { limits } = readSettings()
  const bytes = await readBytes(path, limits.jsonBytes).catch((error: unknown) => {
    throw new Failure(EXIT.wrongCall, `Cannot read the workflow file "${path}": ${systemReason(error)}.`)
  })
  if (!bytes)
    throw new Failure(EXIT.wrongCall, `"${path}" is larger than ${describeLimit(limits, 'jsonBytes')}.`)
  const body = { yaml: textOrRefuse(bytes, path) }
  return { ...body, ...(await (await session.api()).post<CheckedFile>('/workflow-files/check', { body })) }
}

export async function getVersion(session: Session, target: string): Promise<WorkflowVersion> {
  return (await session.api()).get(apiPath`/workflow-versions/${reference(target)}`)
}

export async function checkVersion(session: Session, { id }: WorkflowVersion): Promise<GraphReport> {
  return (await session.api()).get(apiPath`/workflows/${id}/report`)
}

export function presentReport(session: Session, report: GraphReport, target: string): void {
  session.terminal.result(report, reportText(report, target))
  if (!report.valid) session.exitCode = EXIT.failed
}

/** A warning is about a unit, so it belongs beside the numbers. */
export function noteWarnings(session: Session, report: GraphReport, target: string): void {
  if (report.warnings.length > 0) session.terminal.note(findingsText(report, target))
}

export async function validateWorkflow(session: Session, target: string): Promise<void> {
  const report = isFileTarget(target)
    ? (await checkFile(session, target)).report
    : await checkVersion(session, await getVersion(session, target))
  presentReport(session, report, target)
}

export async function importWorkflow(session: Session, path: string, owner?: string): Promise<void> {
  const { yaml, report } = await checkFile(session, path)
  if (!report.valid) return presentReport(session, report, path)
  const api = await session.api()
  const { workflow, version, unchanged } = await api.post<ImportReply>('/workflow-files/import', {
    body: { yaml, owner },
  })
  noteWarnings(session, report, path)
  const name = `${workflow.reference}@${version.version}`
  const outcome = unchanged ? `${name} is this graph already.` : `Saved ${name}.`
  session.terminal.result({ ...report, workflow, version, unchanged }, outcome)
}

export async function exportWorkflow(
  session: Session,
  slug: string,
  { out, positions }: ExportOptions,
): Promise<void> {
  const api = await session.api()
  const file = await api.get<WorkflowFile>(apiPath`/workflows/${slug}/export`, { query: { positions } })
  if (out !== undefined) {
    await writeFile(out, file.yaml)
    session.terminal.note(printableLine(`Saved ${out}`))
  }
  session.terminal.result(file, out === undefined ? file.yaml.trimEnd() : '')
}
