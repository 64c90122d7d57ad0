import type { ReactNode } from 'react'
import type { WorkflowView } from '../../api/schemas/workflows'
import { Badge } from '../ui/Badge'
import { refreshWorkflows, useWorkflows } from '../workflows/api'
import { AccessBadge, VisibilityPicker } from './visibility'

/** A workflow's pages keep it as it was opened, and its visibility may change meanwhile. */
function useListed(workflow: WorkflowView): WorkflowView {
  return useWorkflows().data?.find(({ id }) => id === workflow.id) ?? workflow
}

export function WorkflowAccessBadges({ workflow }: { workflow: WorkflowView }): ReactNode {
  const listed = useListed(workflow)
  return (
    <>
      <AccessBadge of={listed} />
      {listed.can_manage && listed.chosen_visibility !== listed.visibility && (
        <Badge tone="warn" title="A workflow is never more visible than what it uses.">
          Not {listed.chosen_visibility}, because of a node
        </Badge>
      )}
    </>
  )
}

export function WorkflowVisibility({ workflow }: { workflow: WorkflowView }): ReactNode {
  const listed = useListed(workflow)
  const chosen = { ...listed, visibility: listed.chosen_visibility }
  return <VisibilityPicker kind="workflows" of={chosen} onChanged={refreshWorkflows} />
}
