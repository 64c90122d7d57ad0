import type { LogEntry } from '../../model/job'

const WITHHELD: LogEntry = {
  kind: 'stderr',
  chunk: "[Some of the tool's output is left out, as another user's job ran at the same time.]\n",
}

interface Listener {
  user: string | undefined
  hear(entry: LogEntry): void
  wasTold: boolean
}

/**
 * The jobs that share a tool's process. Nothing says which of them a printed line is about, so while they
 * are those of several users, it goes to none.
 */
export class LogAudience {
  private readonly listeners = new Set<Listener>()

  /** Gives the function that leaves. */
  join(user: string | undefined, hear: Listener['hear']): () => void {
    const listener = { user, hear, wasTold: false }
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  tell(entry: LogEntry): void {
    const isOneUser = new Set(this.listeners.values().map(({ user }) => user)).size === 1
    for (const listener of this.listeners) {
      if (isOneUser) listener.hear(entry)
      else if (!listener.wasTold) listener.hear(WITHHELD)
      listener.wasTold = !isOneUser
    }
  }
}
