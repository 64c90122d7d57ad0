import type { PackageDefinition } from '../model/definition'
import type { ContainerEnvironment } from '../model/environments/container'
import { parseJson } from '../model/json'
import type { Database } from './schema'

export interface ImageUse {
  packageName: string
  version: string
  environment: ContainerEnvironment
}

/** Every version that runs in an image, whoever owns it: drafts and yanked ones can still be run. */
export async function imageUses(database: Database): Promise<ImageUse[]> {
  const rows = await database
    .selectFrom('versions')
    .innerJoin('packages', 'packages.id', 'package_id')
    .select(['name', 'version', 'definition'])
    .where('definition', 'like', '%"container"%')
    .orderBy('versions.id')
    .execute()
  return rows.flatMap(({ name, version, definition }) => {
    const { environment } = parseJson<PackageDefinition>(definition)
    return environment.kind === 'container' ? [{ packageName: name, version, environment }] : []
  })
}
