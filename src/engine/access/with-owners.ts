import type { Graph, Lookup } from '../../model/workflows/graph'
import { pinnedVersions } from '../../model/workflows/read-graph'
import type { WorkflowContext } from '../workflows/step'

/** A lookup whose references name their owners, so that a file means the same to whoever imports it. */
export async function withOwners(
  { store, registry, access, settings }: WorkflowContext,
  graph: Graph,
  lookup: Lookup,
): Promise<Lookup> {
  const pinned = pinnedVersions(graph, settings.limits)
  const owners = new Map<string, string | undefined>()
  for (const id of pinned.functions.filter(lookup.function)) {
    const { version } = await registry.functionById(id)
    owners.set(id, (await store.packages.byId(version.packageId))?.owner)
  }
  for (const id of pinned.workflows) {
    const version = await store.workflowVersions.get(id)
    owners.set(id, version && (await store.workflows.byId(version.workflowId))?.owner)
  }
  function named<Signature extends { reference: string }>(
    id: string,
    found?: Signature,
  ): Signature | undefined {
    const owner = owners.get(id)
    return found && owner ? { ...found, reference: access.referenceOf(owner, found.reference) } : found
  }
  return {
    function: (id) => named(id, lookup.function(id)),
    workflow: (id) => named(id, lookup.workflow(id)),
  }
}
