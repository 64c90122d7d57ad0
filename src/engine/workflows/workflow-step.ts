import { Refusal } from '../../model/refusal'
import { getOwn, setOwn } from '../../model/values/own-keys'
import type { Values } from '../../model/values/value'
import type { PlanWorkflow } from '../../model/workflows/plan-types'
import type { NodeState, Run } from '../../store/workflows/run-record'
import type { WorkflowVersion } from '../../store/workflows/versions'
import { separateFiles } from './file-values'
import type { Call } from './run-state'
import type { Step, StepContext, StepListener } from './step'

/** A workflow node is a run of its own. When its parent is resumed, so is it. */
export class WorkflowStep implements Step {
  private readonly last: Run | undefined

  constructor(
    private readonly context: StepContext,
    private readonly call: Call<PlanWorkflow>,
  ) {
    this.last = context.history.runs.get(call.node.key)
  }

  async soFar(): Promise<NodeState> {
    const child = this.stillValid()
    return child ? this.stateOf(child) : { status: 'pending' }
  }

  /** A run that was started before an outage is found in its place. */
  finish(listener: StepListener): Promise<NodeState> {
    return this.context.store.peers.patiently(() => this.follow(listener))
  }

  private async follow(listener: StepListener): Promise<NodeState> {
    const { nested, signal } = this.context
    const child = this.stillValid() ?? (signal.aborted ? null : await this.start())
    if (!child) return { status: 'cancelled' }
    if (child.completedAt) return this.stateOf(child)
    listener.onRunStarted(child.id)
    listener.onChange(await this.stateOf(child))
    return this.stateOf(await nested.wait(child.id, Number.POSITIVE_INFINITY))
  }

  private stillValid(): Run | undefined {
    const { last } = this
    return last?.parent?.id === this.context.run.id || last?.status === 'completed' ? last : undefined
  }

  private async start(): Promise<Run> {
    const { nested, store, run } = this.context
    const { node, given } = this.call
    const inputs = await separateFiles(store, run.owner, given, node.inputs)
    return nested.startNested(run, node.key, await this.version(), inputs, this.last?.id ?? null)
  }

  private async version(): Promise<WorkflowVersion> {
    const { workflow_version_id, reference } = this.call.node
    const version = await this.context.store.workflowVersions.get(workflow_version_id)
    if (!version) throw new Refusal('not_found', `The workflow ${reference} has been deleted.`)
    return version
  }

  private async stateOf({ id: runId, status, failure, nodeStates }: Run): Promise<NodeState> {
    if (!nodeStates) return { status: 'running', runId }
    if (status === 'cancelled' && this.context.signal.aborted) return { status, runId }
    if (status !== 'completed')
      return { status: 'failed', runId, error: failure?.message ?? 'Its run was cancelled.' }
    const outputs: Values = {}
    const untaken: string[] = []
    for (const { name, node, port } of (await this.version()).plan.outputs) {
      const state = nodeStates.get(node)
      const value = getOwn(state?.outputs ?? {}, port)
      if (value !== undefined) setOwn(outputs, name, value)
      else if (state?.status === 'skipped' || state?.untaken?.includes(port)) untaken.push(name)
    }
    return { status: 'success', runId, outputs, untaken }
  }
}
