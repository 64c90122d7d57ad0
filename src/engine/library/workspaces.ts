import { foldName } from '../../model/library/annotation'
import { Refusal } from '../../model/refusal'
import { listed, quote } from '../../model/wording'
import { type Workspace, WorkspaceStore } from '../../store/library/workspaces'
import type { Database } from '../../store/schema'
import { findTool, type ToolFinders } from './find-tool'

const taken = (name: string): Refusal =>
  new Refusal('conflict', `There is a workspace ${quote(name)} already. Choose another name.`)

/** Each person's groups of tools. A `reference` is a workspace's id, or its name in any letter case. */
export class Workspaces {
  private readonly store: WorkspaceStore

  constructor(
    database: Database,
    private readonly finders: ToolFinders,
  ) {
    this.store = new WorkspaceStore(database)
  }

  all(user: string): Promise<Workspace[]> {
    return this.store.all(user)
  }

  async find(reference: string, user: string): Promise<Workspace> {
    const all = await this.all(user)
    const found = all.find(({ id, name }) => id === reference || foldName(name) === foldName(reference))
    if (found) return found
    const names = all.map(({ name }) => quote(name))
    const hint = all.length > 0 ? `Choose ${listed(names, 'or')}, or create it.` : 'Create it first.'
    throw new Refusal('not_found', `There is no workspace ${quote(reference)}. ${hint}`)
  }

  async create(name: string, tools: string[], user: string): Promise<Workspace> {
    const toolIds = await this.toolIds(tools, user)
    if (!(await this.store.create(user, name))) throw taken(name)
    return this.change(name, { add_tools: toolIds }, user)
  }

  /** Changes nothing unless every tool is found and the name is free. */
  async change(
    reference: string,
    {
      name,
      add_tools = [],
      remove_tools = [],
    }: { name?: string; add_tools?: string[]; remove_tools?: string[] },
    user: string,
  ): Promise<Workspace> {
    const { id } = await this.find(reference, user)
    const [added, removed] = [await this.toolIds(add_tools, user), await this.toolIds(remove_tools, user)]
    if (name !== undefined) {
      const others = (await this.all(user)).filter((other) => other.id !== id)
      if (others.some((other) => foldName(other.name) === foldName(name))) throw taken(name)
      await this.store.rename(id, name)
    }
    for (const toolId of added) await this.store.addTool(id, toolId)
    for (const toolId of removed) await this.store.removeTool(id, toolId)
    return this.find(id, user)
  }

  /** Its tools stay. */
  async remove(reference: string, user: string): Promise<Workspace> {
    const workspace = await this.find(reference, user)
    await this.store.remove(workspace.id)
    return workspace
  }

  private toolIds(references: string[], user: string): Promise<string[]> {
    return Promise.all(references.map(async (tool) => (await findTool(this.finders, tool, user)).id))
  }
}
