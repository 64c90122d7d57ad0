import type { Engine } from '../../engine/engine'
import type { SavedWorkflow } from '../../engine/workflows/workflows'
import type { Caller } from '../../model/caller'
import type { WorkflowVersionHead } from '../../store/workflows/versions'
import type { Workflow } from '../../store/workflows/workflows'
import type { WorkflowVersion, WorkflowVersionSummary, WorkflowView } from '../schemas/workflows'
import { accessView } from './access'

export async function workflowView(
  engine: Engine,
  workflow: Workflow,
  caller: Caller,
): Promise<WorkflowView> {
  return {
    id: workflow.id,
    slug: workflow.slug,
    name: workflow.name,
    description: workflow.description,
    ...accessView(engine, workflow, workflow.slug, caller),
    visibility: await engine.workflows.uses.visibilityOf(workflow),
    chosen_visibility: workflow.visibility,
    latest_version: workflow.latestVersion || null,
    latest_version_id: workflow.latestVersionId,
    is_archived: workflow.isArchived,
    created_at: workflow.createdAt,
    updated_at: workflow.updatedAt,
  }
}

export function versionSummary(workflow: Workflow, version: WorkflowVersionHead): WorkflowVersionSummary {
  return {
    id: version.id,
    workflow_id: workflow.id,
    slug: workflow.slug,
    version: version.version,
    is_latest: version.id === workflow.latestVersionId,
    node_count: version.nodeCount,
    created_by: version.createdBy,
    created_at: version.createdAt,
  }
}

export function versionView({ workflow, version }: SavedWorkflow): WorkflowVersion {
  return { ...versionSummary(workflow, version), ...version.graph, signature: version.signature }
}
