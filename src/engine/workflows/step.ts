import type { Values } from '../../model/values/value'
import type { NodeState, Run } from '../../store/workflows/run-record'
import type { WorkflowVersion } from '../../store/workflows/versions'
import type { EngineContext } from '../context'
import type { Jobs } from '../jobs/jobs'
import type { Registry } from '../packages/registry'
import type { History } from './history'

export interface RunInputs {
  inputs: Values
  /** Upload ids, by input. */
  uploads: Record<string, string>
}

/** How a run reaches the runs of its workflow nodes. */
export interface NestedRuns {
  /** Gives the run that the node has already, if it has one. */
  startNested(
    parent: Run,
    step: string,
    version: WorkflowVersion,
    given: RunInputs,
    resumedFrom: string | null,
  ): Promise<Run>
  wait(id: string, seconds: number): Promise<Run>
  cancel(id: string): Promise<Run>
}

export interface WorkflowContext extends EngineContext {
  jobs: Jobs
  registry: Registry
}

/** What the steps of one run share. */
export interface StepContext extends WorkflowContext {
  run: Run
  history: History
  nested: NestedRuns
  /** Once aborted, nothing more is started. */
  signal: AbortSignal
}

export interface StepListener {
  /** With a state that has not settled. */
  onChange(state: NodeState): void
  onJobStarted(id: string): void
  onRunStarted(id: string): void
}

/** The work of one node. */
export interface Step {
  /** What the history says, with nothing started. */
  soFar(): Promise<NodeState>
  /** Does what the history leaves to do, and gives a settled state. */
  finish(listener: StepListener): Promise<NodeState>
}
