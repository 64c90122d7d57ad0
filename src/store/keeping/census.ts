import { countOf } from '../page-of'
import type { Database } from '../schema'

export interface Census {
  packages: number
  workflows: number
  jobs: number
  runs: number
  /** Jobs that are waiting or running. */
  unfinished: number
}

export async function census(database: Database): Promise<Census> {
  return {
    packages: await countOf(database.selectFrom('packages')),
    workflows: await countOf(database.selectFrom('workflows')),
    jobs: await countOf(database.selectFrom('jobs')),
    runs: await countOf(database.selectFrom('workflow_runs')),
    unfinished: await countOf(database.selectFrom('jobs').where('completed_at', 'is', null)),
  }
}

/** By owner and name, which is how two homes know one package. */
export async function packageIds(database: Database): Promise<Map<string, { id: string; name: string }>> {
  const rows = await database.selectFrom('packages').select(['id', 'owner', 'name']).orderBy('name').execute()
  return new Map(rows.map(({ id, owner, name }) => [JSON.stringify([owner, name]), { id, name }]))
}
