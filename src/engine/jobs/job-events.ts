import type { Job } from '../../store/job-record'

/** Is given the record when the job has ended, and null for any other change. */
export type JobListener = (ended: Job | null) => void

/** Tells this process's listeners that a job has changed. What changed is in the store. */
export class JobEvents {
  private readonly listeners = new Map<string, Set<JobListener>>()

  /** Gives the way to stop listening. */
  subscribe(id: string, listener: JobListener): () => void {
    const listeners = this.listeners.getOrInsert(id, new Set()).add(listener)
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.listeners.delete(id)
    }
  }

  publish(id: string, ended: Job | null = null): void {
    for (const listener of this.listeners.get(id) ?? []) listener(ended)
  }
}
