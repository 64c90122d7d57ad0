import { describeLimit } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'
import type { Plan } from '../../model/workflows/plan-types'
import { checkRunInputs } from '../../model/workflows/run-inputs'
import { isId, newId, now } from '../../store/schema'
import type { NodeStates, Run } from '../../store/workflows/run-record'
import type { WorkflowVersion } from '../../store/workflows/versions'
import { awaitEnd } from '../jobs/await-end'
import type { Events } from '../jobs/job-events'
import { CANCEL_WAIT_SECONDS } from '../jobs/jobs'
import type { SharedEvents } from '../jobs/shared-events'
import { findUploads, valueOrRefuse } from '../jobs/uploads'
import { Driver, type Stop } from './driver'
import { History } from './history'
import type { SoundGraph } from './inspect'
import { OwnedRuns } from './owned-runs'
import { plannedOf } from './planned'
import type { NestedRuns, RunInputs, WorkflowContext } from './step'

/** What a run is of. */
export interface RunSource
  extends Pick<Run, 'workflowId' | 'versionId' | 'slug' | 'version' | 'unsaved' | 'replayOf'> {
  plan: Plan
  /** What an unsaved graph needs. A version has pinned its own. */
  pinnedIds: string[]
}

export function savedSource({ id, workflowId, version, signature, plan }: WorkflowVersion): RunSource {
  return { workflowId, versionId: id, slug: signature.name, version, unsaved: null, plan, pinnedIds: [] }
}

export function unsavedSource(slug: string, { graph, plan, pinnedIds }: SoundGraph): RunSource {
  return { workflowId: null, versionId: null, slug, version: null, unsaved: { graph, plan }, plan, pinnedIds }
}

/** Accepts workflow runs, and lets callers read, await, cancel and resume them. */
export class Runs implements NestedRuns {
  readonly events: SharedEvents<Run>
  /** The key of a node whose state has changed, in a run of this process. */
  readonly changes: Events<string>
  private readonly context: WorkflowContext & { nested: NestedRuns }
  private readonly owned: OwnedRuns

  constructor(context: WorkflowContext) {
    this.context = { ...context, nested: this }
    this.owned = new OwnedRuns(this.context)
    this.events = this.owned.ends
    this.changes = this.owned.changes
  }

  /** Call it once jobs have started. A server `adopts` the runs that dead processes left. */
  start(adopts: boolean): Promise<void> {
    return this.owned.start(adopts)
  }

  /** Call it before jobs stop. */
  stop(how: Stop): Promise<void> {
    return this.owned.stop(how)
  }

  /** Gives the run as accepted, or as it is when it has ended or `waitSeconds` have passed. */
  async submit(source: RunSource, owner: string, given: RunInputs, waitSeconds = 0): Promise<Run> {
    return this.accept(await this.admit(source, owner, given), source, waitSeconds)
  }

  /** Makes a new run that keeps the jobs which this one completed. */
  async resume(id: string, waitSeconds = 0): Promise<Run> {
    const { store } = this.context
    const run = await this.get(id)
    if (run.parent)
      throw new Refusal('conflict', `This run is part of the run or sweep ${run.parent.id}. Resume that one.`)
    if (run.status !== 'failed' && run.status !== 'cancelled')
      throw new Refusal(
        'conflict',
        `Only a run that failed or was cancelled can be resumed. This one is ${run.status}.`,
      )
    const source = { plan: (await plannedOf(store, run)).plan, pinnedIds: await store.runs.pinsOf(id) }
    return this.accept({ ...run, ...freshStart(), resumedFrom: id }, source, waitSeconds)
  }

  startNested(
    parent: Run,
    step: string,
    version: WorkflowVersion,
    given: RunInputs,
    resumedFrom: string | null,
  ): Promise<Run> {
    return this.startInPlace(parent, step, savedSource(version), given, resumedFrom)
  }

  /** Starts a run as a step of a run or a sweep, or gives the one that the step has already. */
  async startInPlace(
    parent: Pick<Run, 'id' | 'owner'>,
    step: string,
    source: RunSource,
    given: RunInputs,
    resumedFrom: string | null,
  ): Promise<Run> {
    const run = {
      ...(await this.admit(source, parent.owner, given)),
      parent: { id: parent.id, step },
      resumedFrom,
    }
    if (await this.begin(run, source)) return run
    const siblings = await this.context.store.runs.children(parent.id)
    return siblings.find((other) => other.parent?.step === step) ?? this.get(run.id)
  }

  async get(id: string): Promise<Run> {
    const run = isId(id) ? await this.context.store.runs.get(id) : undefined
    if (run) return run
    throw new Refusal(
      'not_found',
      `No workflow run has the id ${quote(id)}. "toolcrib workflow runs" lists them.`,
    )
  }

  async isUnderWay(id: string): Promise<boolean> {
    return (await this.context.store.runs.head(id))?.completedAt === null
  }

  /** The run once it has ended, or as it is after `seconds`. */
  wait(id: string, seconds: number): Promise<Run> {
    return awaitEnd(this, id, seconds)
  }

  /** The states of a run that this process drives. They go on changing. */
  liveNodesOf(id: string): NodeStates | undefined {
    return this.owned.nodesOf(id)
  }

  /** From the record of a run that has ended, from memory, or else from the rows of its jobs. */
  async nodesOf(run: Run): Promise<NodeStates> {
    const { store } = this.context
    const known = run.nodeStates ?? this.liveNodesOf(run.id)
    if (known) return known
    const { plan } = await plannedOf(store, run)
    return new Driver(this.context, run, plan, await History.of(store, run)).replay()
  }

  cancel(id: string): Promise<Run> {
    return awaitEnd(this, id, CANCEL_WAIT_SECONDS, async () => {
      const run = await this.get(id)
      if (run.completedAt) return run
      await this.context.store.runs.requestCancel(id)
      await this.owned.cancel(id)
      return run
    })
  }

  async setTracked(id: string, isTracked: boolean): Promise<Run> {
    const run = await this.get(id)
    await this.context.store.runs.setTracked(id, isTracked)
    return { ...run, isTracked }
  }

  private async admit(
    { plan, pinnedIds: _, ...origin }: RunSource,
    owner: string,
    given: RunInputs,
  ): Promise<Run> {
    const found = await findUploads(this.context.store, owner, given.uploads)
    const inputs = valueOrRefuse(checkRunInputs(plan, given.inputs, found.files), found)
    const values = { givenInputs: given.inputs, inputs, inputFiles: found.files }
    return { ...origin, ...values, ...freshStart(), owner, parent: null, resumedFrom: null }
  }

  private accept(run: Run, source: Pick<RunSource, 'plan' | 'pinnedIds'>, waitSeconds: number): Promise<Run> {
    const { limits } = this.context.settings
    if (this.owned.count >= limits.waitingJobs) {
      const limit = describeLimit(limits, 'waitingJobs')
      throw new Refusal(
        'busy',
        `The workflow runs under way have reached ${limit}. Try again when some have ended.`,
      )
    }
    const begin = (): Promise<Run> =>
      this.context.access.ifRoom(run.owner, () => this.begin(run, source)).then(() => run)
    return waitSeconds > 0 ? awaitEnd(this, run.id, waitSeconds, begin) : begin()
  }

  private async begin(
    run: Run,
    { plan, pinnedIds }: Pick<RunSource, 'plan' | 'pinnedIds'>,
  ): Promise<boolean> {
    const { runs, presence, peers, reserve } = this.context.store
    reserve.keep()
    const isNew = await peers.patiently(
      async (again) =>
        (await runs.insert(run, presence.id, pinnedIds)) ||
        (again && (await runs.head(run.id)) !== undefined),
    )
    if (isNew) this.owned.begin(run, plan)
    return isNew
  }
}

type Progress = 'status' | 'cancelRequested' | 'isTracked' | 'completedAt' | 'failure' | 'nodeStates'

function freshStart(): Pick<Run, 'id' | 'createdAt' | Progress> {
  const unended = { completedAt: null, failure: null, nodeStates: null }
  return {
    id: newId(),
    createdAt: now(),
    status: 'running',
    cancelRequested: false,
    isTracked: false,
    ...unended,
  }
}
