import type { ExportFormat } from '../../model/exports/formats'
import { type Database, now } from '../schema'

export interface ExportFolder {
  name: string
  path: string
  format: ExportFormat | null
}

export async function listExportFolders(database: Database, owner: string): Promise<ExportFolder[]> {
  const query = database.selectFrom('export_folders').select(['name', 'path', 'format'])
  const rows = await query.where('owner', '=', owner).orderBy('name').execute()
  return rows.map((row) => ({ ...row, path: JSON.parse(row.path) }))
}

export async function saveExportFolder(
  database: Database,
  owner: string,
  folder: ExportFolder,
): Promise<void> {
  const settings = { path: JSON.stringify(folder.path), format: folder.format }
  await database
    .insertInto('export_folders')
    .values({ owner, name: folder.name, created_at: now(), ...settings })
    .onConflict((conflict) => conflict.columns(['owner', 'name']).doUpdateSet(settings))
    .execute()
}

export async function deleteExportFolder(database: Database, owner: string, name: string): Promise<void> {
  await database.deleteFrom('export_folders').where('owner', '=', owner).where('name', '=', name).execute()
}
