import { useQuery } from '@tanstack/react-query'
import { Link, useNavigate, useParams, useSearch } from '@tanstack/react-router'
import { lazy, type ReactNode, Suspense, useCallback } from 'react'
import type { RunView } from '../../../api/schemas/workflows'
import { getOwn } from '../../../model/values/own-keys'
import { ONCE_PER_VISIT } from '../../api/client'
import { Elapsed } from '../../jobs/Elapsed'
import { FileList } from '../../jobs/FileList'
import { JobStatusBadge } from '../../jobs/JobStatusBadge'
import { AnnotationBar } from '../../library/AnnotationBar'
import { Badge } from '../../ui/Badge'
import { Notice } from '../../ui/Notice'
import { Page } from '../../ui/Page'
import { Pager, pageOf, usePaging } from '../../ui/Pager'
import { Panel } from '../../ui/Panel'
import { LoadedPage, Loading } from '../../ui/states'
import { Timestamp } from '../../ui/Timestamp'
import { ValueList } from '../../widgets/ValueList'
import { fetchRun, useWorkflows } from '../api'
import { isLive } from '../run-statuses'
import { NodeDetails } from './NodeDetails'
import { NodeOutputs } from './NodeOutputs'
import { RunActions } from './RunActions'
import { durationOf } from './RunTable'
import { titleOfStep } from './step-title'
import { useLiveRun } from './use-live-run'

const RunGraph = lazy(() => import('./RunGraph'))

export function RunPage(): ReactNode {
  const { id } = useParams({ from: '/workflow-runs/$id' })
  const first = useQuery({
    queryKey: ['workflow-run', id],
    queryFn: () => fetchRun(id),
    ...ONCE_PER_VISIT,
    // Its stream ends with a session, and starts again from a new reading.
    meta: { outlastsSession: false },
  })
  return <LoadedPage query={first}>{(run) => <RunRecord key={run.id} first={run} />}</LoadedPage>
}

function RunRecord({ first }: { first: RunView }): ReactNode {
  const { run, progress, interruption } = useLiveRun(first)
  const navigate = useNavigate()
  const asked = useSearch({ from: '/workflow-runs/$id' }).node
  const workflow = useWorkflows().data?.find(({ id }) => id === run.workflow_id)
  const { nodes, inputs } = run.plan_snapshot
  const node =
    nodes.find(({ key }) => key === asked) ??
    nodes.find(({ key }) => key === run.first_failed_node_key) ??
    nodes[0]
  const open = useCallback(
    (key: string) => void navigate({ to: '.', search: { node: key }, replace: true, resetScroll: false }),
    [navigate],
  )

  return (
    <Page
      title={`${workflow?.name ?? run.workflow_slug} run`}
      context={
        <>
          {workflow && (
            <Link to="/workflows/$slug/edit" params={{ slug: workflow.reference }} className="link">
              {workflow.slug}
            </Link>
          )}
          <Badge>{run.version === null ? 'From a file' : `Version ${run.version}`}</Badge>
          <Timestamp at={run.created_at} />
          {run.resumed_from && (
            <Link to="/workflow-runs/$id" params={{ id: run.resumed_from }} className="link">
              Resumes an earlier run
            </Link>
          )}
          <AnnotationBar id={run.id} />
        </>
      }
      actions={<RunActions run={run} />}
    >
      {interruption && <Notice tone="warn">Live updates have stopped. {interruption}</Notice>}
      {run.error_message && (
        <Notice tone={run.status === 'failed' ? 'bad' : 'neutral'}>{run.error_message}</Notice>
      )}
      <div className="overflow-hidden rounded-lg border">
        <Suspense fallback={<Loading />}>
          <RunGraph run={run} progress={progress} openKey={node?.key} onOpen={open} />
        </Suspense>
      </div>
      <div className="grid items-start gap-5 lg:grid-cols-2">
        <div className="flex min-w-0 flex-col gap-5">
          <Results run={run} />
          {Object.keys({ ...run.inputs, ...run.input_files }).length > 0 && (
            <Panel title="Inputs">
              <div className="px-4 py-2">
                <ValueList values={run.inputs} ports={inputs} />
                <FileList title="Files" files={run.input_files} />
              </div>
            </Panel>
          )}
        </div>
        <div className="flex min-w-0 flex-col gap-3">
          {node && <NodeDetails run={run} node={node} onOpen={open} />}
        </div>
      </div>
    </Page>
  )
}

/** The outputs of the nodes that feed no other, as they arrive. */
function Results({ run }: { run: RunView }): ReactNode {
  const results = run.plan_snapshot.nodes.flatMap((node) => {
    const outputs = node.terminal && getOwn(run.node_states, node.key)?.outputs
    return outputs ? [{ node, outputs }] : []
  })
  const paging = usePaging(results.length, 10)
  const status = (
    <>
      {isLive(run.status) ? (
        <Elapsed since={run.started_at ?? run.created_at} />
      ) : (
        <span className="text-xs text-muted">{durationOf(run)}</span>
      )}
      <span aria-live="polite" className="flex">
        <JobStatusBadge status={run.status} />
      </span>
    </>
  )
  return (
    <Panel title="Results" aside={status}>
      <div className="divide-y">
        {results.length === 0 && (
          <p className="p-4 text-muted">
            {isLive(run.status) ? 'They appear here as they arrive.' : 'There are none.'}
          </p>
        )}
        {pageOf(results, paging).map(([{ node, outputs }]) => (
          <div key={node.key} className="px-4 pt-3 pb-1">
            <h3 className="text-xs font-medium text-muted">{titleOfStep(node)}</h3>
            <NodeOutputs outputs={outputs} node={node} />
          </div>
        ))}
      </div>
      <div className="border-t px-4 py-1.5 empty:hidden">
        <Pager paging={paging} noun="results" />
      </div>
    </Panel>
  )
}
