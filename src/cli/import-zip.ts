import type { DeployReply } from '../api/schemas/packages'
import { ApiError } from '../client/api-client'
import { EXIT, Failure } from './failure'
import { isFolder, sendPackage } from './local-package'
import { printableLine } from './printable'
import type { Session } from './session'

export interface ClashOptions {
  /** Undefined when neither `--overwrite` nor `--no-overwrite` is given. */
  overwrite?: boolean
  newId?: string
  owner?: string
}

/** Deploys a folder or a zip. A zip may be somebody else's, so a person is asked before it replaces a package. */
export async function deployLocal(
  session: Session,
  path: string,
  { overwrite, newId, owner }: ClashOptions,
): Promise<DeployReply> {
  const asks = overwrite === undefined && process.stdin.isTTY && !isFolder(path)
  const query = { on_clash: asks || overwrite === false ? 'abort' : undefined, new_id: newId, owner }
  try {
    return await session.showing('Deploying', sendPackage(session, path, '/packages/from-zip', { query }))
  } catch (error) {
    if (!asks || !(error instanceof ApiError) || error.detail.clash === undefined) throw error
    return deployLocal(session, path, { ...(await askAboutClash(session, error, newId)), owner })
  }
}

async function askAboutClash({ terminal }: Session, clash: ApiError, newId?: string): Promise<ClashOptions> {
  terminal.note(printableLine(clash.message))
  const answer = (await terminal.ask('[o]verwrite with a new version, [n]ew id, or [a]bort? ')).toLowerCase()
  if (/^o(verwrite)?$/.test(answer)) return { overwrite: true, newId }
  const chosen = /^n(ew( id)?)?$/.test(answer) ? await terminal.ask('New id: ') : ''
  if (chosen) return { newId: chosen }
  throw new Failure(EXIT.failed, 'Nothing was deployed.')
}
