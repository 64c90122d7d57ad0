import { lockRows } from '../dialect'
import { TEXTS } from '../package-texts'
import type { Database } from '../schema'
import { mentionedIds, type Records } from './mentions'
import { type Age, batchesOf, breathe } from './old-work'

/** Old uploads and drafts that no job, run, sweep, schedule, workflow or app mentions. */
export interface Leftovers {
  uploads: string[]
  drafts: { id: string; package_id: string }[]
}

const OWN_COLUMNS = [
  'uploads.id',
  'versions.id',
  'functions.id',
  'functions.version_id',
  'package_texts.name',
]

export async function findLeftovers(database: Database, records: Records, age: Age): Promise<Leftovers> {
  const oldUploads = database.selectFrom('uploads').select('id').where('created_at', '<', age.before)
  const uploads = age.packageId ? [] : (await oldUploads.execute()).map(({ id }) => id)
  let query = database
    .selectFrom('versions')
    .leftJoin('functions', 'functions.version_id', 'versions.id')
    .select(['versions.id', 'package_id', 'functions.id as function_id'])
    .where('build', 'is', null)
    .where('created_at', '<', age.before)
  if (age.packageId) query = query.where('package_id', '=', age.packageId)
  const rows = await query.execute()
  const ids = new Set([...uploads, ...rows.flatMap(({ id, function_id }) => [id, function_id ?? id])])
  const mentioned = await mentionedIds(records, ids, OWN_COLUMNS)
  const drafts = new Map(rows.map(({ id, package_id }) => [id, { id, package_id }]))
  for (const { id, function_id } of rows) {
    if (mentioned.has(id) || mentioned.has(function_id ?? id)) drafts.delete(id)
  }
  return { uploads: uploads.filter((id) => !mentioned.has(id)), drafts: [...drafts.values()] }
}

export async function deleteUploads(database: Database, ids: string[]): Promise<void> {
  for (const batch of batchesOf(ids)) {
    await database.deleteFrom('uploads').where('id', 'in', batch).execute()
    await breathe()
  }
}

/** False when a job has been sent to it since it was found. */
export function deleteDraft(
  database: Database,
  { id, package_id }: Leftovers['drafts'][number],
): Promise<boolean> {
  return database.transaction().execute(async (transaction) => {
    await lockRows(transaction, 'packages', [package_id])
    const jobs = transaction
      .selectFrom('jobs')
      .select('id')
      .where('package_id', '=', package_id)
      .where('version_id', '=', id)
    const draft = transaction.deleteFrom('versions').where('id', '=', id).where('build', 'is', null)
    const { numDeletedRows } = await draft.where(({ not, exists }) => not(exists(jobs))).executeTakeFirst()
    if (numDeletedRows === 0n) return false
    const { name } = TEXTS.draft({ id, packageId: package_id })
    await transaction.deleteFrom('package_texts').where('name', '=', name).execute()
    return true
  })
}
