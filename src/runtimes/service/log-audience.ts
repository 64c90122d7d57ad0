import type { LogEntry } from '../../model/job'

const WITHHELD: LogEntry = {
  kind: 'stderr',
  chunk:
    "[The tool's output is left out, as its process also serves another user. An administrator can read it.]\n",
}

interface Listener {
  hear(entry: LogEntry): void
  wasTold: boolean
}

/**
 * The jobs that share a tool's process. Nothing says which of them a printed line is about, and it may come long
 * after its job has ended. So once the process has served several users, its lines go to none.
 */
export class LogAudience {
  private readonly listeners = new Set<Listener>()
  private readonly users = new Set<string | undefined>()

  get hasSeveralUsers(): boolean {
    return this.users.size > 1
  }

  /** The process is about to get something of this user's. */
  serve(user: string | undefined): void {
    this.users.add(user)
  }

  /** Gives the function that leaves. */
  join(user: string | undefined, hear: Listener['hear']): () => void {
    const listener = { hear, wasTold: false }
    this.serve(user)
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  tell(entry: LogEntry): void {
    for (const listener of this.listeners) {
      if (!this.hasSeveralUsers) listener.hear(entry)
      else if (!listener.wasTold) {
        listener.hear(WITHHELD)
        listener.wasTold = true
      }
    }
  }
}
