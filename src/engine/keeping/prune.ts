import { deleteWork } from '../../store/keeping/delete-work'
import { deleteDraft, deleteUploads, findLeftovers, type Leftovers } from '../../store/keeping/leftovers'
import { type Age, findOldWork, findParts, type OldWork } from '../../store/keeping/old-work'
import { collectBlobs, recordsOf } from './collect-blobs'
import { sum } from './disk-use'
import { type Freed, isCheckingPackages, pruneCaches } from './prune-caches'
import { graceStart, type KeepingContext, surplusJobs } from './retention'

export interface Pruned {
  /** With those of the runs and sweeps. */
  jobs: number
  runs: number
  sweeps: number
  drafts: number
  uploads: number
  files: Freed
  caches: Freed
  /** Jobs, runs and sweeps that are as old, and stay. */
  spared: number
}

async function oldWork(context: KeepingContext, age: Age): Promise<OldWork> {
  const work = await findOldWork(context.store.database, age)
  return { ...work, jobs: [...new Set([...work.jobs, ...(await surplusJobs(context, age.packageId))])] }
}

/** What was just uploaded, loaded or built is about to be used, however short the age asked for. */
const idleSince = ({ before }: Age): string => (before < graceStart() ? before : graceStart())

function isInUse(
  context: KeepingContext,
  { id, package_id }: Leftovers['drafts'][number],
  age: Age,
): boolean {
  const loadedAt = context.states.attachedAt.get(id) ?? 0
  const isServed = context.live.stateOf(package_id)?.version?.id === id
  return isServed || loadedAt >= Date.parse(idleSince(age)) || isCheckingPackages(context)
}

function leftovers(context: KeepingContext, age: Age, without?: Set<string>): Promise<Leftovers> {
  const records = recordsOf(context, without)
  return findLeftovers(context.store.database, records, { ...age, before: idleSince(age) })
}

async function freeSpace(
  context: KeepingContext,
  age: Age,
  ifGone?: Set<string>,
): Promise<Pick<Pruned, 'files' | 'caches'>> {
  const blobs = await collectBlobs(context, ifGone)
  return {
    files: { count: blobs.length, bytes: sum(blobs.map(({ size }) => size)) },
    caches: age.packageId ? { count: 0, bytes: 0 } : await pruneCaches(context, idleSince(age), ifGone),
  }
}

/** What `prune` would delete. */
export async function planPrune(context: KeepingContext, age: Age): Promise<Pruned> {
  const { jobs, runs, sweeps, spared } = await oldWork(context, age)
  const parts = await findParts(context.store.database, [...runs, ...sweeps])
  const gone = new Set([...jobs, ...runs, ...sweeps, ...parts.runs])
  const found = await leftovers(context, age, gone)
  const drafts = found.drafts.filter((draft) => !isInUse(context, draft, age))
  for (const id of [...found.uploads, ...drafts.map((draft) => draft.id)]) gone.add(id)
  return {
    jobs: jobs.length + parts.jobs,
    runs: runs.length,
    sweeps: sweeps.length,
    drafts: drafts.length,
    uploads: found.uploads.length,
    ...(await freeSpace(context, age, gone)),
    spared,
  }
}

/** Deletes old work, and then what only it needed. */
export async function prune(context: KeepingContext, age: Age): Promise<Pruned> {
  const { database, versions, reserve } = context.store
  reserve.release()
  const work = await oldWork(context, age)
  const deleted = await deleteWork(database, work, age.before)
  const found = await leftovers(context, age)
  await deleteUploads(database, found.uploads)
  let drafts = 0
  for (const draft of found.drafts) {
    if (isInUse(context, draft, age) || !(await deleteDraft(database, draft))) continue
    versions.forget(draft.id)
    drafts++
  }
  return {
    ...deleted,
    drafts,
    uploads: found.uploads.length,
    ...(await freeSpace(context, age)),
    spared: work.spared,
  }
}
