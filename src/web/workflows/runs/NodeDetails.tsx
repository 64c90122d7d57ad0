import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { NodeState, RunView } from '../../../api/schemas/workflows'
import { getOwn } from '../../../model/values/own-keys'
import type { PlanNode } from '../../../model/workflows/plan-types'
import { ProgressView } from '../../jobs/ProgressView'
import { Badge } from '../../ui/Badge'
import { Notice } from '../../ui/Notice'
import { Panel } from '../../ui/Panel'
import { Select } from '../../ui/Select'
import { NODE_STATUS_LOOKS } from '../canvas/node-looks'
import { NodeJob } from './NodeJob'
import { NodeJobs } from './NodeJobs'
import { NodeOutputs } from './NodeOutputs'
import { titleOfStep } from './step-title'

const WITHOUT_A_JOB: Partial<Record<NodeState['status'], string>> = {
  pending: 'It waits for its inputs.',
  skipped: 'It lies on a way that was not taken.',
  cancelled: 'It did not run to its end.',
}

interface NodeDetailsProps {
  run: RunView
  node: PlanNode
  onOpen: (key: string) => void
}

export function NodeDetails({ run, node, onOpen }: NodeDetailsProps): ReactNode {
  const state = getOwn(run.node_states, node.key)
  if (!state) return null
  const { status, items, job_id, run_id, error, outputs } = state
  const { word, tone, icon: Icon } = NODE_STATUS_LOOKS[status]
  const hasSeveralJobs = items !== undefined || (state.attempts ?? 1) > 1
  return (
    <>
      <Panel
        title="Node"
        aside={
          <Select
            aria-label="Node"
            value={node.key}
            onChange={(event) => onOpen(event.target.value)}
            look="control min-h-8"
            className="max-w-60"
          >
            {run.plan_snapshot.nodes.map((one) => (
              <option key={one.key} value={one.key}>
                {titleOfStep(one)}
              </option>
            ))}
          </Select>
        }
      >
        <div className="flex flex-col gap-3 px-4 py-3">
          <div className="flex items-center gap-3">
            <Badge tone={tone}>
              <Icon size={12} /> {word}
            </Badge>
            <span className="min-w-0 flex-1 truncate text-muted">
              {'reference' in node ? node.reference : node.kind}
            </span>
            {run_id && (
              <Link to="/workflow-runs/$id" params={{ id: run_id }} className="link">
                Open its run
              </Link>
            )}
          </div>
          {!job_id && error && <Notice tone={status === 'failed' ? 'bad' : 'neutral'}>{error}</Notice>}
          {!job_id && !error && WITHOUT_A_JOB[status] && (
            <p className="text-muted">{WITHOUT_A_JOB[status]}</p>
          )}
          {items && status === 'running' && (
            <ProgressView
              progress={{ step: items.done, total: items.total, message: null }}
              idleText="Items"
            />
          )}
          {!job_id && outputs && (
            <div className="-my-2">
              <NodeOutputs outputs={outputs} node={node} />
            </div>
          )}
        </div>
      </Panel>
      {hasSeveralJobs ? (
        <NodeJobs key={node.key} runId={run.id} nodeKey={node.key} state={state} />
      ) : (
        job_id && <NodeJob id={job_id} />
      )}
    </>
  )
}
