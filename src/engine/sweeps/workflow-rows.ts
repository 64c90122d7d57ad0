import { Refusal } from '../../model/refusal'
import { getOwn, setOwn } from '../../model/values/own-keys'
import type { Values } from '../../model/values/value'
import type { Sweep } from '../../store/sweeps/sweep-record'
import type { Run } from '../../store/workflows/run-record'
import type { Stop } from '../workflows/driver'
import { type RunSource, savedSource } from '../workflows/runs'
import { type RowEnding, type RowRunner, type SweepContext, uploadsOf } from './target'

/** Runs each row as a workflow run. A row that is tried again resumes its last run, and so keeps what succeeded. */
export class WorkflowRows implements RowRunner {
  private stopped: Stop | null = null

  private constructor(
    private readonly context: SweepContext,
    private readonly sweep: Sweep,
    private readonly source: RunSource,
  ) {}

  /** Their jobs go through the queue. One place is left there for jobs sent by themselves. */
  get width(): number {
    return this.context.jobs.window.size() - 1
  }

  static async open(context: SweepContext, sweep: Sweep): Promise<WorkflowRows> {
    const { setup, label, versionId } = sweep
    if (setup.unsaved) {
      const { pinnedIds, ...unsaved } = setup.unsaved
      const origin = { workflowId: null, versionId, slug: label.name, version: null }
      return new WorkflowRows(context, sweep, { ...origin, unsaved, plan: unsaved.plan, pinnedIds })
    }
    const version = await context.store.workflowVersions.get(versionId ?? '')
    if (!version) throw new Refusal('not_found', 'its workflow has been deleted')
    return new WorkflowRows(context, sweep, savedSource(version))
  }

  async run(item: number, inputs: Values): Promise<RowEnding | null> {
    const { runs, store } = this.context
    let resumedFrom: string | null = null
    for (let tries = 0; ; tries++) {
      const step = `row ${item}, try ${tries}`
      let id = await store.sweeps.rows.runAt(this.sweep.id, step)
      if (this.stopped) return null
      const given = { inputs, uploads: uploadsOf(this.sweep.setup) }
      const isNew = id === undefined
      id ??= (await runs.startInPlace(this.sweep, step, this.source, given, resumedFrom)).id
      if (this.stopped === 'cancel') await runs.cancel(id)
      const run: Run = await runs.wait(id, Number.POSITIVE_INFINITY)
      if (isNew || run.status === 'completed' || run.createdAt >= this.sweep.startedAt)
        return this.endingOf(run)
      resumedFrom = id
    }
  }

  async stop(how: Stop): Promise<void> {
    const { runs, store } = this.context
    this.stopped = how
    if (how === 'cancel')
      await Promise.all((await store.sweeps.rows.unfinishedRuns(this.sweep.id)).map((id) => runs.cancel(id)))
  }

  private endingOf({ id: childId, status, failure, nodeStates }: Run): RowEnding | null {
    if (status === 'cancelled' && this.stopped) return null
    if (status !== 'completed')
      return { childId, outputs: null, error: failure?.message ?? 'Its run was cancelled.' }
    const outputs: Values = {}
    for (const { name, node, port } of this.source.plan.outputs) {
      const value = getOwn(nodeStates?.get(node)?.outputs ?? {}, port)
      if (value !== undefined) setOwn(outputs, name, value)
    }
    return { childId, outputs, error: null }
  }
}
