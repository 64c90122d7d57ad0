import { AuditStore } from '../../store/accounts/audit'
import { packageIds } from '../../store/keeping/census'
import { deleteWork } from '../../store/keeping/delete-work'
import { findSurplusJobs } from '../../store/keeping/old-work'
import { unlessOutage } from '../../store/peers'
import { Rounds } from '../../store/rounds'
import type { EngineContext } from '../context'
import type { LiveFolders } from '../packages/live-folders'
import { collectBlobs } from './collect-blobs'

const DAY_MS = 86_400_000
const EVERY_MS = 10 * 60_000
/** Whoever sent many jobs at once gets the time to fetch their results. */
const GRACE_MS = 3_600_000

export type KeepingContext = EngineContext & { live: LiveFolders }

export const graceStart = (): string => new Date(Date.now() - GRACE_MS).toISOString()

/** The jobs beyond the number that their packages' manifests ask the history to keep. */
export async function surplusJobs({ store, live }: KeepingContext, only?: string): Promise<string[]> {
  const { database, packages, versions } = store
  let surplus: string[] = []
  for (const { id: packageId } of (await packageIds(database)).values()) {
    if (only && only !== packageId) continue
    const served = live.stateOf(packageId)
    const latestId = served ? null : (await packages.byId(packageId))?.latest_version_id
    const kept = (latestId ? await versions.get(latestId) : served?.version)?.definition.retainedJobs
    if (kept === undefined) continue
    surplus = surplus.concat(await findSurplusJobs(database, { packageId, before: graceStart() }, kept))
  }
  return surplus
}

export async function trimAuditLog({
  settings,
  store,
}: Pick<EngineContext, 'settings' | 'store'>): Promise<void> {
  const days = settings.team?.auditDays
  if (days)
    await new AuditStore(store.database).removeBefore(new Date(Date.now() - days * DAY_MS).toISOString())
}

/** Trims histories and the audit log now and then, on a server. Gives the way to stop. */
export function keepHistoriesShort(context: KeepingContext, everyMs = EVERY_MS): () => Promise<void> {
  async function trim(): Promise<void> {
    await trimAuditLog(context)
    const work = { jobs: await surplusJobs(context), runs: [], sweeps: [] }
    if ((await deleteWork(context.store.database, work, graceStart())).jobs > 0) await collectBlobs(context)
  }
  const rounds = new Rounds(trim, unlessOutage(context.onFault), everyMs)
  return () => rounds.stop()
}
