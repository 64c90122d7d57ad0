import { Refusal } from '../model/refusal'
import type { Presence } from './presence'

/**
 * A server lasts, and takes over what others left. A worker only runs jobs. A command does its own work, and takes
 * it along when it goes.
 */
export type Role = 'server' | 'worker' | 'command'

/** Told when a process has come, gone, or changed what it takes. */
export const MEMBERS_TOPIC = 'members'

/** A process that has renewed its lease of late. */
export interface Member {
  id: string
  role: Role
  machine: string
  pid: number
  kinds: string[]
  slots: number
  startedAt: string
}

/** Null stands for any key: news may have been missed, as while the database was away. */
export type NewsListener = (key: string | null) => void

/** The processes that use the same database as this one. */
export interface Peers {
  /** Whether they may be on other machines. If not, no news travels, and there is no outage to wait out. */
  readonly isShared: boolean
  /** How often to look for what no news has told of. */
  readonly lookMs: number
  /** Where packages' lasting data is, when that is not in this process's home. */
  readonly dataElsewhere: string | null
  /** How many jobs this process takes at once. */
  readonly ownSlots: number
  isAlive(id: string): Promise<boolean>
  /** Whether they are shared, and have accounts. */
  isTeam(): Promise<boolean>
  /** Empty unless they are shared. */
  members(): Promise<Member[]>
  /** How many jobs of a kind, or of any, can run at once. */
  slotsFor(kind?: string): number
  /**
   * Tries `work` until the database answers. When it is called `again`, the try before may have been committed
   * with only its answer lost, so `work` must find that out, or be harmless to repeat.
   */
  patiently<T>(work: (again: boolean) => Promise<T>): Promise<T>
  /** For a process that is about to end: an outage is waited out for only a few seconds more. */
  losePatience(): void
  /**
   * Tells the other processes, soon and in no order, that what has this short key has changed. Call it after the
   * commit. News is lost when its sender dies, so whatever must be right also looks now and then.
   */
  tell(topic: string, key: string): void
  hear(topic: string, listener: NewsListener): void
  close(): Promise<void>
}

/** The database or the file store is away, and will be back. */
export const isOutage = (error: unknown): boolean => error instanceof Refusal && error.kind === 'unavailable'

/** For a task that comes round again anyway. The outage is reported once, by the lease. */
export function unlessOutage(onFault: (error: unknown) => void): (error: unknown) => void {
  return (error) => (isOutage(error) ? undefined : onFault(error))
}

/** The processes on one home, which know of each other by their locks. */
export function homePeers(presence: Presence, concurrency: number): Peers {
  const nothing = (): void => {}
  return {
    isShared: false,
    lookMs: 500,
    dataElsewhere: null,
    ownSlots: concurrency,
    isAlive: async (id) => presence.isAlive(id),
    isTeam: async () => false,
    members: async () => [],
    slotsFor: () => concurrency,
    patiently: (work) => work(false),
    losePatience: nothing,
    tell: nothing,
    hear: nothing,
    close: async () => {},
  }
}
