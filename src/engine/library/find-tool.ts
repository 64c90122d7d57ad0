import type { Caller } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import { visibleAmong } from '../../store/access'
import type { Tool } from '../../store/library/tools'
import type { EngineContext } from '../context'
import type { Registry } from '../packages/registry'
import type { Workflows } from '../workflows/workflows'

export interface ToolFinders {
  registry: Registry
  workflows: Workflows
}

const WORKFLOW_PREFIX = 'workflow:'

/** A package, or else a workflow. `workflow:NAME` reaches a workflow that has a package's name. */
export async function findTool(
  { registry, workflows }: ToolFinders,
  reference: string,
  user: string,
): Promise<Tool> {
  async function workflowNamed(name: string): Promise<Tool> {
    const { id, slug } = (await workflows.find(name, user)).workflow
    return { kind: 'workflow', id, name: slug }
  }
  if (reference.startsWith(WORKFLOW_PREFIX)) return workflowNamed(reference.slice(WORKFLOW_PREFIX.length))
  try {
    const { id, name } = (await registry.findEvenUndeployed(reference, user)).record
    return { kind: 'package', id, name }
  } catch (noPackage) {
    if (!(noPackage instanceof Refusal) || noPackage.kind !== 'not_found') throw noPackage
    return workflowNamed(reference).catch((error: unknown) => {
      throw error instanceof Refusal && error.kind === 'not_found' ? noPackage : error
    })
  }
}

/** By id. Those that are gone, or that the caller no longer sees, are left out. */
export async function toolsById(
  { store, workflows }: EngineContext & ToolFinders,
  ids: string[],
  caller: Caller,
): Promise<Map<string, Tool>> {
  const tools = new Map<string, Tool>()
  for (const { id, name } of await visibleAmong(store.database, 'packages', ids, caller))
    tools.set(id, { kind: 'package', id, name })
  for (const { id, name } of await visibleAmong(store.database, 'workflows', ids, caller)) {
    const workflow = await store.workflows.byId(id)
    if (workflow && (await workflows.shows(caller, workflow))) tools.set(id, { kind: 'workflow', id, name })
  }
  return tools
}
