import { setTimeout as sleep } from 'node:timers/promises'
import { errorLine } from '../../model/job'
import { Refusal } from '../../model/refusal'
import type { Values } from '../../model/values/value'
import type { PlanFunction } from '../../model/workflows/plan-types'
import type { ChildJob } from '../../store/child-jobs'
import type { NodeState } from '../../store/workflows/run-record'
import type { Runnable } from '../packages/registry'
import { outputsOf, separateFiles } from './file-values'
import { type Items, itemsOf } from './items'
import { type Call, hasSettled, reasonOf } from './run-state'
import type { Step, StepContext, StepListener } from './step'

const BACK_OFF = { firstMs: 200, mostMs: 30_000 }

/** Each node's function is looked up once, however many runs share its plan. */
const functions = new WeakMap<PlanFunction, Runnable>()

/**
 * Runs a function node's jobs. Once an item has failed for good no more start, and those under way finish,
 * so that a resumed run keeps them.
 */
export class FunctionStep implements Step {
  private readonly node: PlanFunction
  private readonly items: Items
  private readonly known: ReadonlyMap<number, ChildJob>
  private readonly results: Values[]
  private readonly gaveUp = new AbortController()
  private done = 0
  private failure: { item: number; error: string } | null = null
  private lastTry: { jobId: string; attempts: number } | null = null

  constructor(
    private readonly context: StepContext,
    call: Call<PlanFunction>,
  ) {
    this.node = call.node
    this.items = itemsOf(call)
    this.results = new Array(this.items.count)
    this.known = context.history.jobs.get(call.node.key) ?? new Map()
    for (const [item, job] of this.known) this.note(item, job)
  }

  async soFar(): Promise<NodeState> {
    return this.state(this.known.values().some((job) => !job.completedAt))
  }

  async finish(listener: StepListener): Promise<NodeState> {
    await this.context.jobs.window.forEach(this.items.count, (item) =>
      this.finishItem(item, listener).catch((error) => {
        if (!(error instanceof Refusal) && !this.context.signal.aborted) this.context.onFault(error)
        this.fail(item, reasonOf(error))
      }),
    )
    const state = this.state(false)
    return hasSettled(state) ? state : { ...state, status: 'cancelled' }
  }

  private get mayStart(): boolean {
    return !this.failure && !this.context.signal.aborted
  }

  private async finishItem(item: number, listener: StepListener): Promise<void> {
    const { jobs, store } = this.context
    let job: ChildJob | null = this.known.get(item) ?? null
    if (job && !job.completedAt) {
      listener.onChange(this.state(true))
      job = await jobs.wait(job.id, Number.POSITIVE_INFINITY)
      this.note(item, job)
    }
    while (this.mayStart && (!job || this.deservesRetry(job))) {
      const retry: number = job ? triesOf(job) : 0
      if (job) await this.backOff(job)
      // A job that was accepted before an outage is found in its place.
      job = await store.peers.patiently(() => this.runJob(item, retry, listener))
      if (job) this.note(item, job)
      if (this.items.count > 1) listener.onChange(this.state(true))
    }
  }

  /** Null when the node was stopped before the job's turn came. */
  private async runJob(item: number, retry: number, listener: StepListener): Promise<ChildJob | null> {
    const { jobs, registry, store, run } = this.context
    const runnable = functions.get(this.node) ?? (await registry.functionById(this.node.function_version_id))
    functions.set(this.node, runnable)
    if (!this.mayStart) return null
    return jobs.inTurn(run.id, runnable, async () => {
      if (!this.mayStart) return null
      const given = await separateFiles(store, run.owner, this.items.inputsOf(item), runnable.fn.inputs)
      const place = { parentId: run.id, step: this.node.key, item, retry }
      return jobs.runInPlace({ ...runnable, ...given, owner: run.owner }, place, (jobId) => {
        this.lastTry = { jobId, attempts: retry + 1 }
        listener.onJobStarted(jobId)
        listener.onChange(this.state(true))
      })
    })
  }

  private deservesRetry(job: ChildJob): boolean {
    return (job.status === 'failed' || job.status === 'timeout') && triesOf(job) <= this.node.retries
  }

  /** Counted from the job's end, so that a restart does not begin the pause again. */
  private async backOff(job: ChildJob): Promise<void> {
    const pause = Math.min(BACK_OFF.firstMs * 2 ** (triesOf(job) - 1), BACK_OFF.mostMs)
    const passed = Math.max(0, Date.now() - Date.parse(job.completedAt ?? ''))
    const signal = AbortSignal.any([this.context.signal, this.gaveUp.signal])
    await sleep(Math.max(0, pause - passed), undefined, { signal }).catch(() => {})
  }

  private note(item: number, job: ChildJob): void {
    this.lastTry = { jobId: job.id, attempts: triesOf(job) }
    if (job.status === 'completed') {
      this.results[item] = outputsOf(job, this.items.ports)
      this.done++
      return
    }
    const stoppedByUs = job.status === 'cancelled' && this.context.signal.aborted
    if (job.completedAt && !stoppedByUs && !this.deservesRetry(job))
      this.fail(item, errorLine(job.error) ?? job.status)
  }

  private fail(item: number, error: string): void {
    if (!this.failure || item < this.failure.item) this.failure = { item, error }
    this.gaveUp.abort()
  }

  private state(busy: boolean): NodeState {
    const { failure, done, items } = this
    const isList = this.node.for_each.length > 0
    const facts = isList ? { items: { done, total: items.count } } : this.lastTry
    if (busy) return { status: 'running', ...facts }
    if (done === items.count) return { status: 'success', outputs: items.gather(this.results), ...facts }
    if (!failure) return { status: this.lastTry ? 'running' : 'pending', ...facts }
    const where = isList ? `Item ${failure.item + 1} of ${items.count}: ` : ''
    return { status: 'failed', error: where + failure.error, ...facts }
  }
}

const triesOf = (job: ChildJob): number => (job.place?.retry ?? 0) + 1
