import { identifyPackage, reachesOf } from '../../formats/formats'
import type { Caller } from '../../model/caller'
import type { Environment, PackageDefinition } from '../../model/definition'
import { Refusal } from '../../model/refusal'
import type { PackageRecord } from '../../store/packages'
import type { EngineContext } from '../context'
import type { Who } from './access'

/** Whose package it is to be. */
export interface Applicant {
  owner: string
  /** Who asks, when that is not the owner. */
  by?: Who
}

export const applicantOf = ({ access }: EngineContext, { by, owner }: Applicant): Promise<Caller> =>
  access.callerOf(by ?? owner)

/**
 * Refuses a folder that the applicant may not run, before any of it is built or run. A version that was
 * `deployed` has passed this, and is treated as it was then.
 */
export async function vetPackage(
  context: EngineContext,
  folder: string,
  applicant: Applicant,
  deployed?: Environment,
): Promise<{ wheelsOnly: boolean }> {
  const { access, settings, store } = context
  if (deployed) return { wheelsOnly: deployed.kind === 'python' && deployed.wheelsOnly === true }
  if (!settings.team) return { wheelsOnly: false }
  const caller = await applicantOf(context, applicant)
  const reaches = await reachesOf(folder, settings.limits)
  for (const reach of reaches) access.checkReach(caller, reach)
  // A manifest that cannot be read is for the validator to report.
  const app = reaches.includes('apps') && (await identifyPackage(folder, settings.limits).catch(() => null))
  const rival = app && (await store.packages.appNamed(app.name))
  if (rival && rival.owner !== applicant.owner) {
    const why = 'An app has a host name of its own, so choose another name.'
    throw new Refusal('conflict', `Another owner has an app named "${rival.name}". ${why}`)
  }
  return { wheelsOnly: !access.mayReach(caller, 'builds') }
}

/** The owner's package of this name, if there is one. Its secrets are only for those who manage it. */
export async function packageToChange(
  context: EngineContext,
  applicant: Applicant,
  name: string,
): Promise<PackageRecord | undefined> {
  const record = await context.store.packages.byName(applicant.owner, name)
  if (record) context.access.checkManages(await applicantOf(context, applicant), record, name)
  return record
}

/** A package's first release takes its visibility from the manifest. */
export async function checkFirstRelease(
  context: EngineContext,
  applicant: Applicant,
  { visibility }: PackageDefinition,
): Promise<void> {
  if (visibility === 'public')
    context.access.checkPublishes(await applicantOf(context, applicant), applicant.owner)
}
