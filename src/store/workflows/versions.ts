import type { Selectable } from 'kysely'
import { parseJson, writeJson } from '../../model/json'
import type { Graph, WorkflowSignature } from '../../model/workflows/graph'
import type { Plan } from '../../model/workflows/plan-types'
import { type Database, newId, now, type Tables } from '../schema'
import { addPins } from './pins'

/** The stored size of the versions that are kept in memory. */
const CACHED_BYTES = 32 * 1024 * 1024

export interface Planned {
  graph: Graph
  plan: Plan
}

export interface WorkflowVersionHead {
  id: string
  workflowId: string
  version: number
  nodeCount: number
  createdBy: string
  createdAt: string
}

/** It never changes. */
export interface WorkflowVersion extends WorkflowVersionHead, Planned {
  signature: WorkflowSignature
}

export interface NewWorkflowVersion extends Planned {
  workflowId: string
  createdBy: string
  /** The packages and workflows that it needs. */
  pinnedIds: string[]
  /** Sees the version's id and number while no other can be added. It may throw to refuse. */
  sign(id: string, version: number): WorkflowSignature
}

const HEAD = ['id', 'workflow_id', 'version', 'node_count', 'created_by', 'created_at'] as const

function headOf(
  row: Pick<Selectable<Tables['workflow_versions']>, (typeof HEAD)[number]>,
): WorkflowVersionHead {
  return {
    id: row.id,
    workflowId: row.workflow_id,
    version: row.version,
    nodeCount: row.node_count,
    createdBy: row.created_by,
    createdAt: row.created_at,
  }
}

export class WorkflowVersionStore {
  private readonly cache = new Map<string, WorkflowVersion>()
  private cachedBytes = 0

  constructor(private readonly database: Database) {}

  /** It may come from memory, and so outlast its workflow. */
  async get(id: string): Promise<WorkflowVersion | undefined> {
    const cached = this.cache.get(id)
    if (cached) return cached
    const query = this.database.selectFrom('workflow_versions').selectAll().where('id', '=', id)
    const row = await query.executeTakeFirst()
    if (!row) return undefined
    if (this.cachedBytes > CACHED_BYTES) {
      this.cache.clear()
      this.cachedBytes = 0
    }
    this.cachedBytes += row.graph.length + row.plan.length
    return this.cache.getOrInsert(id, {
      ...headOf(row),
      signature: parseJson(row.signature),
      graph: parseJson(row.graph),
      plan: parseJson(row.plan),
    })
  }

  async byNumber(workflowId: string, version: number): Promise<WorkflowVersion | undefined> {
    const query = this.database
      .selectFrom('workflow_versions')
      .select('id')
      .where('workflow_id', '=', workflowId)
    const row = await query.where('version', '=', version).executeTakeFirst()
    return row && this.get(row.id)
  }

  /** Newest first. */
  async list(workflowId: string, page: { limit: number; offset: number }): Promise<WorkflowVersionHead[]> {
    const query = this.database
      .selectFrom('workflow_versions')
      .select(HEAD)
      .where('workflow_id', '=', workflowId)
    return (await query.orderBy('version', 'desc').limit(page.limit).offset(page.offset).execute()).map(
      headOf,
    )
  }

  /** Gives the new version's id, or undefined when the workflow is gone. */
  add({
    workflowId,
    createdBy,
    graph,
    plan,
    pinnedIds,
    sign,
  }: NewWorkflowVersion): Promise<string | undefined> {
    const [id, at] = [newId(), now()]
    return this.database.transaction().execute(async (transaction) => {
      // This locks the workflow's row, so two saves get two numbers.
      const numbered = await transaction
        .updateTable('workflows')
        .set((e) => ({ latest_version: e('latest_version', '+', 1), latest_version_id: id, updated_at: at }))
        .where('id', '=', workflowId)
        .returning('latest_version')
        .executeTakeFirst()
      if (!numbered) return undefined
      await transaction
        .insertInto('workflow_versions')
        .values({
          id,
          workflow_id: workflowId,
          version: numbered.latest_version,
          node_count: graph.nodes.length,
          created_by: createdBy,
          created_at: at,
          signature: writeJson(sign(id, numbered.latest_version)),
          graph: writeJson(graph),
          plan: writeJson(plan),
        })
        .execute()
      await addPins(transaction, { version_id: id }, pinnedIds)
      return id
    })
  }
}
