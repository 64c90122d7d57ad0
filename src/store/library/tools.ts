import type { Database, Tables } from '../schema'

/** A package or a workflow. */
export interface Tool {
  kind: 'package' | 'workflow'
  id: string
  /** For a workflow, its slug. */
  name: string
}

/** By id. Those that are gone are left out. */
export async function toolsById(database: Database, ids: string[]): Promise<Map<string, Tool>> {
  if (ids.length === 0) return new Map()
  const packages = await database
    .selectFrom('packages')
    .select(['id', 'name'])
    .where('id', 'in', ids)
    .execute()
  const workflows = await database
    .selectFrom('workflows')
    .select(['id', 'slug as name'])
    .where('id', 'in', ids)
    .execute()
  return new Map<string, Tool>([
    ...packages.map((row) => [row.id, { kind: 'package', ...row }] as const),
    ...workflows.map((row) => [row.id, { kind: 'workflow', ...row }] as const),
  ])
}

/** Newest first. A workflow's `function_name` is empty. */
export function recentTools(
  database: Database,
  owner: string,
  limit: number,
): Promise<Tables['recent_tools'][]> {
  const query = database.selectFrom('recent_tools').selectAll().where('owner', '=', owner)
  return query.orderBy('used_at', 'desc').limit(limit).execute()
}
