import type { Job } from '../../store/job-record'

export type Listener<News> = (news: News | null) => void

/** Tells this process's listeners that the thing with an id has changed. */
export class Events<News> {
  private readonly listeners = new Map<string, Set<Listener<News>>>()

  /** Gives the way to stop listening. */
  subscribe(id: string, listener: Listener<News>): () => void {
    const listeners = this.listeners.getOrInsert(id, new Set()).add(listener)
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.listeners.delete(id)
    }
  }

  publish(id: string, news: News | null = null): void {
    for (const listener of this.listeners.get(id) ?? []) listener(news)
  }
}

/** Listeners are given the record when a job has ended, and null for any other change, which is in the store. */
export type JobEvents = Events<Job>
