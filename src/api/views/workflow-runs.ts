import type { Engine } from '../../engine/engine'
import { inputFileOf } from '../../engine/workflows/file-values'
import { plannedOf } from '../../engine/workflows/planned'
import type { Values } from '../../model/values/value'
import type { NodeState, NodeStates, Run, RunHead } from '../../store/workflows/run-record'
import type { NodeState as NodeView, RunSummary, RunView } from '../schemas/workflows'
import { mapValues } from './jobs'

export function nodeView({ status, jobId, outputs, error, items, runId, attempts }: NodeState): NodeView {
  return {
    status,
    job_id: jobId ?? null,
    outputs: outputs ?? null,
    error: error ?? null,
    items,
    run_id: runId,
    attempts,
  }
}

export function runSummary(run: RunHead): RunSummary {
  return {
    id: run.id,
    workflow_id: run.workflowId,
    workflow_version_id: run.versionId,
    workflow_slug: run.slug,
    version: run.version,
    status: run.status,
    user: run.owner,
    error_message: run.failure?.message ?? null,
    first_failed_node_key: run.failure?.nodeKey ?? null,
    replay_of: run.replayOf,
    resumed_from: run.resumedFrom,
    qa_tracked: run.isTracked,
    created_at: run.createdAt,
    started_at: run.createdAt,
    completed_at: run.completedAt,
  }
}

export async function runView(engine: Engine, run: Run, known?: NodeStates): Promise<RunView> {
  const { plan } = await plannedOf(engine.store, run)
  const nodes = known ?? (await engine.runs.nodesOf(run))
  const states: [string, NodeView][] = []
  const terminal: [string, Values][] = []
  for (const node of plan.nodes) {
    // A run that could not be recorded has no states.
    const state = nodes.get(node.key) ?? { status: 'cancelled' }
    states.push([node.key, nodeView(state)])
    if (node.terminal && state.outputs) terminal.push([node.key, state.outputs])
  }
  return {
    ...runSummary(run),
    inputs: run.inputs,
    given_inputs: run.givenInputs,
    input_files: mapValues(run.inputFiles, (file, key) => ({
      ...inputFileOf(run, key, file),
      upload_id: file.uploadId,
    })),
    node_states: Object.fromEntries(states),
    terminal_outputs: Object.fromEntries(terminal),
    plan_snapshot: plan,
  }
}
