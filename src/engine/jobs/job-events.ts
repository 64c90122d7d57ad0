export type Listener<News> = (news: News | null) => void

/** Tells this process's listeners that the thing with an id has changed. */
export class Events<News> {
  protected readonly listeners = new Map<string, Set<Listener<News>>>()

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
