import { lstatSync, realpathSync, renameSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import type { Renaming } from '../../api/schemas/authoring'
import type { Permissions } from '../../api/schemas/packages'
import { type ApiClient, apiPath } from '../../client/api-client'
import { unlessMissing } from '../../client/find-record'
import { counted, listed } from '../../model/wording'
import { confirm } from '../confirm'
import { EXIT, Failure } from '../failure'
import { isLocalTarget } from '../local-package'
import { reference } from '../lookup'
import { printableText } from '../printable'
import type { Session } from '../session'
import { proposeEdit, writeManifest } from './edit-folder'

export interface RenameOptions {
  yes?: boolean
  dryRun?: boolean
}

/** Of a folder it renames the manifest, the folder, and the package of that name if there is one. */
export async function renamePackage(
  session: Session,
  target: string,
  name: string,
  { yes, dryRun }: RenameOptions,
): Promise<void> {
  const api = await session.api()
  const manifest = isLocalTarget(target) ? await proposeEdit(session, target, { kind: 'rename', name }) : null
  if (manifest?.name === name) throw new Failure(EXIT.wrongCall, `It is named "${name}" already.`)
  const found = manifest
    ? await planForFolder(api, manifest.name, name)
    : await planFor(api, reference(target), name)
  const stored = found?.stored
  const from = stored?.from ?? manifest?.name
  const moveTo = manifest && !stored?.live_folder ? newPlace(target, manifest.name, name) : null

  const effects = [
    manifest && `${join(target, manifest.file)} gets the new name.`,
    moveTo && `The folder becomes ${moveTo}.`,
    ...(stored ? storedEffects(stored, manifest !== null) : []),
  ].flatMap((effect) => (effect ? `  ${effect}` : []))
  const plan = printableText([`This renames ${from} to ${name}:`, ...effects].join('\n'))
  const outcome = { versions: 0, workflows: [], live_folder: null, ...stored, from, to: name }
  const folder = manifest && (moveTo ?? resolve(target))
  if (dryRun) return session.terminal.result({ ...outcome, folder }, `${plan}\nNothing was changed.`)
  if (!yes) await confirm(session, `${plan}\n`, 'Rename it?', 'Nothing was renamed.')

  // The server may refuse, so it goes first.
  if (found) await session.showing('Renaming', api.post(found.route, { body: { name } }))
  if (manifest) await writeManifest(target, manifest)
  if (moveTo) renameSync(target, moveTo)
  session.terminal.result(
    { ...outcome, folder },
    printableText([`Renamed ${from} to ${name}.`, ...(yes ? effects : [])].join('\n')),
  )
}

interface Plan {
  route: string
  stored: Renaming
}

async function planFor(api: ApiClient, pkg: string, name: string): Promise<Plan> {
  const route = apiPath`/packages/${pkg}/rename`
  return { route, stored: await api.post(route, { body: { name }, query: { dry_run: true } }) }
}

/** A folder stands for one's own package or one's organisation's, and never for someone else's namesake. */
async function planForFolder(api: ApiClient, from: string, name: string): Promise<Plan | null> {
  const { owners } = await api.get<Permissions>('/permissions')
  for (const owner of owners) {
    const plan = await unlessMissing(planFor(api, `${owner}/${from}`, name))
    if (plan) return plan
  }
  // Its next deploy would otherwise become a version of that one.
  if (!(await unlessMissing(api.get(apiPath`/packages/${`${owners[0]}/${name}`}`)))) return null
  throw new Failure(EXIT.wrongCall, `A package named "${name}" is already here. Choose another name.`)
}

/** Only a folder that is named after its package follows it, and none is moved from under the user's shell. */
function newPlace(target: string, from: string, to: string): string | null {
  const path = resolve(target)
  if (basename(path) !== from || `${process.cwd()}/`.startsWith(`${realpathSync(path)}/`)) return null
  const place = join(dirname(path), to)
  return lstatSync(place, { throwIfNoEntry: false }) ? null : place
}

function storedEffects(
  { from, versions, workflows, live_folder }: Renaming,
  hasFolder: boolean,
): (string | false)[] {
  return [
    `It keeps its ${counted(versions, 'version')}, and its jobs, secrets, data and schedules.`,
    workflows.length > 0 && `These saved workflows go on using it: ${listed(workflows, 'and')}.`,
    `Scripts, apps and workflow files that name ${from} must be changed.`,
    live_folder === null
      ? !hasFolder && `A folder whose manifest still says ${from} would deploy as another package.`
      : `The manifest in ${live_folder}, which is served live, gets the new name.`,
    hasFolder && versions > 0 && 'The folder has changed, so raise its version before you deploy it again.',
  ]
}
