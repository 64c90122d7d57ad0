import type { PackageDefinition } from '../model/definition'
import { parseJson, writeJson } from '../model/json'
import { Refusal } from '../model/refusal'
import { exclusively } from './dialect'
import { batchesOf } from './keeping/old-work'
import { changeHistory } from './library/history-lock'
import { indexAgain } from './library/index-writer'
import { type PackageRecord, PackageStore } from './packages'
import type { Database } from './schema'

/** Everything else knows a package by its id. Its versions keep their files, and so their checksums. */
export function savePackageName(
  database: Database,
  { id, owner }: PackageRecord,
  name: string,
): Promise<void> {
  // Two packages may be given one name at once.
  return exclusively(database, 'package names', async (transaction) => {
    const packages = new PackageStore(transaction)
    if (await packages.byName(owner, name)) throw nameIsTaken(name)
    await packages.update(id, { name })
    const versions = transaction
      .selectFrom('versions')
      .select(['id', 'definition'])
      .where('package_id', '=', id)
    for (const version of await versions.execute()) {
      const definition = parseJson<PackageDefinition>(version.definition)
      const written = definition.writtenName ?? definition.name
      const renamed = { ...definition, name, writtenName: written === name ? undefined : written }
      await transaction
        .updateTable('versions')
        .set({ definition: writeJson(renamed) })
        .where('id', '=', version.id)
        .execute()
    }
  })
}

export function nameIsTaken(name: string): Refusal {
  return new Refusal(
    'conflict',
    `A package named "${name}" is already here, deployed or with the jobs of a folder. Choose another name, or remove that one.`,
  )
}

/** Lets a search find a package's history by its present name. */
export async function indexHistoryAgain(database: Database, packageId: string): Promise<void> {
  for (const [kind, table] of [
    ['job', 'jobs'],
    ['sweep', 'sweeps'],
  ] as const) {
    const rows = await database.selectFrom(table).select('id').where('package_id', '=', packageId).execute()
    for (const ids of batchesOf(rows.map(({ id }) => id))) {
      await changeHistory(database, (transaction) => indexAgain(transaction, kind, ids))
      await new Promise(setImmediate)
    }
  }
}
