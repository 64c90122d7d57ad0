import type { Database, Tables } from '../schema'

/** A package or a workflow. */
export interface Tool {
  kind: 'package' | 'workflow'
  id: string
  /** For a workflow, its slug. */
  name: string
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
