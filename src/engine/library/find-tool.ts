import { Refusal } from '../../model/refusal'
import type { Tool } from '../../store/library/tools'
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
    if (!(noPackage instanceof Refusal)) throw noPackage
    return workflowNamed(reference).catch((error: unknown) => {
      throw error instanceof Refusal ? noPackage : error
    })
  }
}
