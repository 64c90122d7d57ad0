import type { ChildJob } from '../../store/child-jobs'
import type { Store } from '../../store/store'
import type { Run } from '../../store/workflows/run-record'

/** What was done for a run before this process took it up: before a crash, or by the runs that it resumes. */
export class History {
  /** By node and item: its last try, or the job that completed it in an earlier run. */
  readonly jobs = new Map<string, Map<number, ChildJob>>()
  /** By workflow node: its last run, which may be an earlier run's. */
  readonly runs = new Map<string, Run>()

  static async of(store: Store, run: Run): Promise<History> {
    const history = new History()
    const oldestFirst = [run.id, ...(await store.runs.resumedBy(run))].reverse()
    for (const id of oldestFirst) {
      for (const job of await store.childJobs.all(id)) {
        if (job.place && (id === run.id || job.status === 'completed'))
          history.jobs.getOrInsertComputed(job.place.step, () => new Map()).set(job.place.item, job)
      }
      for (const child of await store.runs.children(id))
        if (child.parent) history.runs.set(child.parent.step, child)
    }
    return history
  }
}
