import type { SweepRequest } from '../../api/schemas/sweeps'
import { ApiError, apiPath } from '../../client/api-client'
import type { Port } from '../../model/types/port-type'
import { EXIT, Failure } from '../failure'
import { isFolder, isLocalTarget } from '../local-package'
import { getPackage } from '../lookup'
import { chooseFunction } from '../run/call'
import { storeDraft } from '../run/run-job'
import type { Session } from '../session'
import { checkFile, getVersion, noteWarnings } from '../workflow/files'
import { findingsText } from '../workflow/report-text'

export interface Target {
  reference: SweepRequest['target']
  inputs: Port[]
  /** The route that takes its files. */
  uploads: string
}

const isNotFound = (error: unknown): boolean => error instanceof ApiError && error.status === 404

/** A name is a package's if there is one, and else a workflow's. */
export async function findTarget(
  session: Session,
  target: string,
  functionName: string | undefined,
  isWorkflow = false,
): Promise<Target> {
  if (isWorkflow || isWorkflowFile(target)) return workflowTarget(session, target, functionName)
  try {
    return await functionTarget(session, target, functionName)
  } catch (error) {
    if (!isNotFound(error) || functionName !== undefined) throw error
    return workflowTarget(session, target, undefined).catch((other) => {
      throw isNotFound(other) ? error : other
    })
  }
}

const isWorkflowFile = (target: string): boolean => /\.ya?ml$/i.test(target) && !isFolder(target)

async function functionTarget(session: Session, target: string, name: string | undefined): Promise<Target> {
  const isLocal = isLocalTarget(target)
  const found = isLocal ? await storeDraft(session, target) : await getPackage(await session.api(), target)
  const fn = chooseFunction(found, name)
  const reference = { package: isLocal ? fn.version_id : target, function: fn.name }
  const uploads = apiPath`/packages/${reference.package}/functions/${fn.name}/uploads`
  return { reference, inputs: fn.ports.inputs, uploads }
}

async function workflowTarget(session: Session, target: string, stray: string | undefined): Promise<Target> {
  if (stray !== undefined)
    throw new Failure(EXIT.wrongCall, `A workflow has no function to name, and "${stray}" is not name=value.`)
  const uploads = '/workflow-uploads'
  if (!isWorkflowFile(target)) {
    const { id, signature } = await getVersion(session, target)
    return { reference: { workflow: id }, inputs: signature.inputs, uploads }
  }
  const { yaml, inputs, report } = await checkFile(session, target)
  if (!report.valid) throw new Failure(EXIT.failed, findingsText(report, target))
  noteWarnings(session, report, target)
  return { reference: { yaml }, inputs, uploads }
}
