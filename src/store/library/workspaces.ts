import { foldName } from '../../model/library/annotation'
import { type Database, newId } from '../schema'

/** A named group of packages and workflows. */
export interface Workspace {
  id: string
  name: string
  toolIds: string[]
}

export class WorkspaceStore {
  constructor(private readonly database: Database) {}

  /** By name. */
  async all(owner: string): Promise<Workspace[]> {
    const rows = await this.database
      .selectFrom('workspaces')
      .leftJoin('workspace_tools', 'workspace_id', 'id')
      .select(['id', 'name', 'tool_id'])
      .where('owner', '=', owner)
      .orderBy('folded_name')
      .execute()
    const found = new Map<string, Workspace>()
    for (const { id, name, tool_id } of rows) {
      const workspace = found.getOrInsert(id, { id, name, toolIds: [] })
      if (tool_id !== null) workspace.toolIds.push(tool_id)
    }
    return [...found.values()]
  }

  /** False when the name is taken. */
  async create(owner: string, name: string): Promise<boolean> {
    const { numInsertedOrUpdatedRows } = await this.database
      .insertInto('workspaces')
      .values({ id: newId(), owner, name, folded_name: foldName(name) })
      .onConflict((conflict) => conflict.doNothing())
      .executeTakeFirstOrThrow()
    return Boolean(numInsertedOrUpdatedRows)
  }

  async rename(id: string, name: string): Promise<void> {
    await this.database
      .updateTable('workspaces')
      .set({ name, folded_name: foldName(name) })
      .where('id', '=', id)
      .execute()
  }

  async remove(id: string): Promise<void> {
    await this.database.deleteFrom('workspaces').where('id', '=', id).execute()
  }

  async addTool(id: string, toolId: string): Promise<void> {
    await this.database
      .insertInto('workspace_tools')
      .values({ workspace_id: id, tool_id: toolId })
      .onConflict((conflict) => conflict.doNothing())
      .execute()
  }

  async removeTool(id: string, toolId: string): Promise<void> {
    await this.database
      .deleteFrom('workspace_tools')
      .where('workspace_id', '=', id)
      .where('tool_id', '=', toolId)
      .execute()
  }
}
