import { identifyPackage, renamePackage } from '../../formats/formats'
import { Refusal } from '../../model/refusal'
import type { EngineContext } from '../context'

/** What to do about a package that has the name of one that is here. By default it is a new version of that. */
export interface ImportChoices {
  /** Renames it first. */
  newName?: string
  refusesClash?: boolean
}

/** Acts on a private copy. */
export async function applyNewName(
  { settings }: EngineContext,
  folder: string,
  { newName }: ImportChoices,
): Promise<void> {
  if (newName !== undefined) await renamePackage(folder, newName, settings.limits)
}

export async function checkClash(
  { store, settings }: EngineContext,
  folder: string,
  { owner, refusesClash }: ImportChoices & { owner: string },
): Promise<void> {
  // A manifest that cannot be read is for the validator to report.
  const identity = refusesClash && (await identifyPackage(folder, settings.limits).catch(() => null))
  const existing = identity && (await store.packages.byName(owner, identity.name))
  const [newest] = existing ? await store.versions.releases(existing.id) : []
  if (!existing || !newest) return
  throw new Refusal(
    'conflict',
    `A package named "${existing.name}" is already here, at version ${newest.version}. Deploy this as a new version of it, or under a new id.`,
    { extra: { clash: existing.name } },
  )
}
