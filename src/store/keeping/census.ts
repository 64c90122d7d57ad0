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
  async function count(
    table: 'packages' | 'workflows' | 'jobs' | 'workflow_runs',
    open = false,
  ): Promise<number> {
    const query = database.selectFrom(table).select(({ fn }) => fn.countAll().as('rows'))
    const { rows } = await (open ? query.where('completed_at', 'is', null) : query).executeTakeFirstOrThrow()
    return Number(rows)
  }
  return {
    packages: await count('packages'),
    workflows: await count('workflows'),
    jobs: await count('jobs'),
    runs: await count('workflow_runs'),
    unfinished: await count('jobs', true),
  }
}

/** By owner and name, which is how two homes know one package. */
export async function packageIds(database: Database): Promise<Map<string, { id: string; name: string }>> {
  const rows = await database.selectFrom('packages').select(['id', 'owner', 'name']).orderBy('name').execute()
  return new Map(rows.map(({ id, owner, name }) => [JSON.stringify([owner, name]), { id, name }]))
}
