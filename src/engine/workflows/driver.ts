import { Refusal } from '../../model/refusal'
import { setOwn } from '../../model/values/own-keys'
import type { Plan } from '../../model/workflows/plan-types'
import { checkRunInputs } from '../../model/workflows/run-inputs'
import type { NodeState, NodeStates, Run, RunEnding } from '../../store/workflows/run-record'
import { valueOrRefuse } from '../jobs/uploads'
import { inputFileOf } from './file-values'
import { FunctionStep } from './function-step'
import type { History } from './history'
import { type Call, RunState, reasonOf } from './run-state'
import type { NestedRuns, Step, StepContext, WorkflowContext } from './step'
import { WorkflowStep } from './workflow-step'

/** `cancel` ends a run; `interrupt` leaves it to the next start. */
export type Stop = 'cancel' | 'interrupt'

/** Takes one run from where its history leaves it to its end. Each node starts when the last that feeds it ends. */
export class Driver {
  private readonly state: RunState
  private readonly context: StepContext
  private readonly stopper = new AbortController()
  private readonly ended = Promise.withResolvers<RunEnding>()

  constructor(
    context: WorkflowContext & { nested: NestedRuns },
    run: Run,
    plan: Plan,
    history: History,
    onChange?: (key: string) => void,
  ) {
    this.context = { ...context, run, history, signal: this.stopper.signal }
    const checked = checkRunInputs(plan, run.givenInputs, run.inputFiles)
    const inputs = checked.ok ? checked.typed : valueOrRefuse(checked, { lost: [] })
    for (const [key, file] of Object.entries(run.inputFiles)) setOwn(inputs, key, inputFileOf(run, key, file))
    this.state = new RunState(plan, inputs, onChange)
  }

  get nodes(): NodeStates {
    return this.state.nodes
  }

  get stopped(): Stop | undefined {
    return this.stopper.signal.reason
  }

  /** Where the history leaves the run. It starts nothing, so any process may ask. */
  async replay(): Promise<NodeStates> {
    if (this.context.run.cancelRequested) this.stopper.abort('cancel')
    for (const call of this.state.takeCalls()) {
      this.state.set(call.node.key, await this.stateAfter(call, (step) => step.soFar()))
    }
    return this.nodes
  }

  drive(): Promise<RunEnding> {
    this.advance()
    return this.ended.promise
  }

  /** Nothing starts from now on. A cancel also stops what is under way. */
  stop(how: Stop): void {
    if (this.stopped) return
    const { jobs, run, store, onFault } = this.context
    this.stopper.abort(how)
    jobs.dismiss(run.id)
    if (how === 'cancel') store.peers.patiently(() => this.cancelWork()).catch(onFault)
  }

  private async cancelWork(): Promise<void> {
    const { store, run } = this.context
    await store.runs.requestCancel(run.id)
    for (const id of await store.childJobs.unfinished(run.id)) this.cancelIfAsked('jobs', id)
    for (const { id, completedAt } of await store.runs.children(run.id))
      if (!completedAt) this.cancelIfAsked('nested', id)
  }

  private cancelIfAsked(kind: 'jobs' | 'nested', id: string): void {
    const { store, onFault } = this.context
    if (this.stopped === 'cancel')
      store.peers.patiently<unknown>(() => this.context[kind].cancel(id)).catch(onFault)
  }

  private advance(): void {
    for (const call of this.state.takeCalls()) void this.perform(call)
    if (this.state.hasEnded) this.ended.resolve(this.state.ending(this.stopped !== undefined))
  }

  private async perform(call: Call): Promise<void> {
    const onChange = (state: NodeState): void => this.state.set(call.node.key, state)
    const settled = await this.stateAfter(call, (step) =>
      step.finish({
        onChange,
        // A cancel may have come while these were on their way into the store.
        onJobStarted: (id) => this.cancelIfAsked('jobs', id),
        onRunStarted: (id) => this.cancelIfAsked('nested', id),
      }),
    )
    onChange(settled)
    this.advance()
  }

  /** Whatever goes wrong fails the node, so that no run hangs. */
  private async stateAfter(
    { node, given }: Call,
    work: (step: Step) => Promise<NodeState>,
  ): Promise<NodeState> {
    const { context } = this
    try {
      const step =
        node.kind === 'function'
          ? new FunctionStep(context, { node, given })
          : new WorkflowStep(context, { node, given })
      return await work(step)
    } catch (error) {
      if (!(error instanceof Refusal) && !this.stopped) context.onFault(error)
      return { status: 'failed', error: reasonOf(error) }
    }
  }
}
