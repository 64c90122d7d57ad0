import { useMutation } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import { Archive, ArchiveRestore, Plus, Trash2, Workflow } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { WorkflowView } from '../../../api/schemas/workflows'
import { apiPath } from '../../../client/api-client'
import { useIsSignedIn } from '../../access/permissions'
import { api, queryClient } from '../../api/client'
import { Button, IconButton } from '../../ui/Button'
import { ConfirmDialog } from '../../ui/ConfirmDialog'
import { Page } from '../../ui/Page'
import { Panel } from '../../ui/Panel'
import { Empty, ErrorNotice, Loaded } from '../../ui/states'
import { refreshWorkflows, useWorkflows } from '../api'
import { RunTable } from '../runs/RunTable'
import { CreateDialog } from './CreateDialog'
import { WorkflowCards } from './WorkflowCards'

export function WorkflowsPage(): ReactNode {
  const [isCreating, setCreating] = useState(false)
  const isSignedIn = useIsSignedIn()
  return (
    <Page
      title="Workflows"
      description="Functions joined into one calculation. Every edge is checked, and converts its units."
      actions={
        isSignedIn && (
          <Button variant="primary" icon={Plus} onClick={() => setCreating(true)}>
            New workflow
          </Button>
        )
      }
    >
      <Loaded query={useWorkflows()}>{(all) => <Shelves all={all} />}</Loaded>
      {isSignedIn && (
        <Panel
          title="Recent runs"
          aside={
            <Link to="/workflow-runs" className="link text-xs">
              All runs
            </Link>
          }
        >
          <RunTable filter={{}} pageSize={6} emptyHint="Open a workflow and press Run." />
        </Panel>
      )}
      {isCreating && <CreateDialog onClose={() => setCreating(false)} />}
    </Page>
  )
}

function Shelves({ all }: { all: WorkflowView[] }): ReactNode {
  const [current, archived] = [all.filter((one) => !one.is_archived), all.filter((one) => one.is_archived)]
  const actions = (workflow: WorkflowView): ReactNode => <WorkflowActions workflow={workflow} />
  return (
    <>
      {current.length > 0 ? (
        <WorkflowCards workflows={current} pageSize={24} extra={actions} />
      ) : (
        <div className="rounded-lg border border-dashed border-edge">
          <Empty icon={Workflow} title="No workflows yet">
            Press New workflow, and drag in some functions.
          </Empty>
        </div>
      )}
      {archived.length > 0 && (
        <details>
          <summary className="mb-3 text-muted">Archived ({archived.length})</summary>
          <WorkflowCards workflows={archived} pageSize={24} extra={actions} />
        </details>
      )}
    </>
  )
}

function WorkflowActions({ workflow: { id, name, is_archived } }: { workflow: WorkflowView }): ReactNode {
  const toggleArchive = useMutation({
    mutationFn: () => api.post(apiPath`/workflows/${id}/${is_archived ? 'unarchive' : 'archive'}`),
    onSuccess: refreshWorkflows,
  })
  const remove = useMutation({
    mutationFn: () => api.json('DELETE', apiPath`/workflows/${id}`),
    onSuccess: () =>
      Promise.all([refreshWorkflows(), queryClient.resetQueries({ queryKey: ['workflow-runs'] })]),
  })
  return (
    <>
      <IconButton
        icon={is_archived ? ArchiveRestore : Archive}
        label={`${is_archived ? 'Unarchive' : 'Archive'} ${name}`}
        onClick={() => toggleArchive.mutate()}
      />
      <ConfirmDialog
        trigger={<IconButton icon={Trash2} label={`Remove ${name}`} />}
        title={`Remove ${name}?`}
        confirmLabel="Remove for good"
        action={remove}
      >
        This deletes all its versions, schedules, runs and sweeps, starred ones too, and cannot be undone.
        Archiving it would keep them.
      </ConfirmDialog>
      {toggleArchive.error && <ErrorNotice error={toggleArchive.error} />}
    </>
  )
}
