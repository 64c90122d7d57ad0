import { type Peers, unlessOutage } from '../../store/peers'
import type { EngineContext } from '../context'
import { Events, type Listener } from './job-events'

/** A short job's start is not worth telling of: its end follows before anyone could look. */
const GATHER_MS = 25

export interface Ends {
  completedAt: string | null
}

/**
 * The changes of jobs, runs or sweeps, in whichever process they come about. Listeners are given the record when it
 * has ended, and null for any other change, which is in the store.
 */
export class SharedEvents<Item extends Ends> extends Events<Item> {
  readonly peers: Peers
  private readonly onFault: (error: unknown) => void
  private readonly untold = new Set<string>()
  private timer: Timer | undefined
  private isHearing = false

  constructor(
    { store, onFault }: EngineContext,
    private readonly topic: string,
    private readonly read: (id: string) => Promise<Item | undefined>,
  ) {
    super()
    this.peers = store.peers
    this.onFault = unlessOutage(onFault)
  }

  /** A process in which nobody waits, such as a worker, hears none of this. */
  override subscribe(id: string, listener: Listener<Item>): () => void {
    if (!this.isHearing) {
      this.isHearing = true
      this.peers.hear(`${this.topic} changed`, (key) => this.forEach(key, (one) => this.publish(one)))
      this.peers.hear(`${this.topic} ended`, (key) => this.forEach(key, (one) => this.fetchEnd(one)))
    }
    return super.subscribe(id, listener)
  }

  changed(id: string): void {
    this.publish(id)
    if (!this.peers.isShared) return
    this.untold.add(id)
    this.timer ??= setTimeout(() => {
      this.timer = undefined
      for (const key of this.untold) this.peers.tell(`${this.topic} changed`, key)
      this.untold.clear()
    }, GATHER_MS).unref()
  }

  /** With no `record`, another process was first, or the answer to the commit was lost: the store tells. */
  ended(id: string, record: Item | null): void {
    if (record) this.publish(id, record)
    else this.forEach(id, (one) => this.fetchEnd(one))
    if (!this.peers.isShared) return
    this.untold.delete(id)
    this.peers.tell(`${this.topic} ended`, id)
  }

  /** For that id if anyone here listens to it, or for all that they listen to. */
  private forEach(key: string | null, action: (id: string) => void): void {
    if (key === null) for (const id of this.listeners.keys()) action(id)
    else if (this.listeners.has(key)) action(key)
  }

  private fetchEnd(id: string): void {
    this.read(id).then((item) => item?.completedAt && this.publish(id, item), this.onFault)
  }
}
