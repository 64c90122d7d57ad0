import type { PackageDefinition } from '../model/definition'
import { parseJson, writeJson } from '../model/json'
import { Refusal } from '../model/refusal'
import { readAnnotations } from './library/annotations'
import { changeHistory } from './library/history-lock'
import { IndexWriter, keptFilesOf } from './library/index-writer'
import { subjectsByIds } from './library/subjects'
import { type PackageRecord, PackageStore } from './packages'
import type { Database } from './schema'

const INDEXED_AT_ONCE = 500

/** Everything else knows a package by its id. Its versions keep their files, and so their checksums. */
export function savePackageName(
  database: Database,
  { id, owner }: PackageRecord,
  name: string,
): Promise<void> {
  return database.transaction().execute(async (transaction) => {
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
    for (let start = 0; start < rows.length; start += INDEXED_AT_ONCE) {
      const ids = rows.slice(start, start + INDEXED_AT_ONCE).map(({ id }) => id)
      await changeHistory(database, async (transaction) => {
        const writer = new IndexWriter(transaction)
        const annotationOf = await readAnnotations(transaction, ids)
        for (const subject of await subjectsByIds(transaction, kind, ids)) {
          await writer.update(subject, annotationOf)
          for (const [path, file] of subject.has_files ? await keptFilesOf(transaction, subject.id) : [])
            await writer.updateFile(subject, path, file, annotationOf(subject.id, path))
        }
        await writer.finish()
      })
      await new Promise(setImmediate)
    }
  }
}
