import { isOutage, MEMBERS_TOPIC, type Member, type NewsListener, type Peers, unlessOutage } from '../peers'
import { Rounds } from '../rounds'
import type { Database } from '../schema'
import { BEATS_PER_LEASE, type Holder, Lease } from './lease'
import { Listener } from './listener'
import { News } from './news'
import { Patience } from './patience'

/** The processes on one PostgreSQL, which know of each other by their leases. */
export class ClusterPeers implements Peers {
  readonly isShared = true
  readonly lookMs: number
  readonly lease: Lease
  readonly listener: Listener
  dataElsewhere: string | null = null
  /** How many renewals in a row have succeeded. */
  steadyBeats = 0
  /** These three are the queue's. */
  onFault: (error: unknown) => void = () => {}
  onTurn: () => void = () => {}
  beforeLeaving: () => Promise<void> = async () => {}

  private readonly patience = new Patience()
  private readonly news: News
  private readonly beats: Rounds
  private readonly counting: Rounds
  private offer = { kinds: [] as string[], slots: 0 }
  /** By kind, and for all under undefined. */
  private slots = new Map<string | undefined, number>()
  private isAway = false

  constructor(
    private readonly database: Database,
    url: string,
    private readonly holder: Holder,
    leaseSeconds: number,
  ) {
    const onFault = unlessOutage((error) => this.onFault(error))
    this.lookMs = (leaseSeconds * 1000) / BEATS_PER_LEASE
    this.lease = new Lease(database, holder, leaseSeconds)
    this.listener = new Listener(url)
    this.news = new News(database, this.listener, holder.id, this.patience, onFault)
    this.beats = new Rounds(
      () => this.renew(),
      (error) => this.missBeat(error),
      this.lookMs,
    )
    // A worker has no use for the list, and a thousand of them would each read a thousand rows.
    const everyMs = holder.role === 'worker' ? undefined : this.lookMs
    this.counting = new Rounds(() => this.members(), onFault, everyMs)
  }

  async start(): Promise<void> {
    await this.renew()
    if (this.holder.role === 'worker') return
    await this.members()
    this.hear(MEMBERS_TOPIC, this.counting.ask)
  }

  get ownSlots(): number {
    return this.offer.slots
  }

  /** Says what this process takes from now on. */
  async announce(kinds: string[], slots: number): Promise<void> {
    const offer = { kinds, slots: kinds.length > 0 ? slots : 0 }
    if (Bun.deepEquals(offer, this.offer)) return
    this.offer = offer
    await this.beats.ask()
    this.tell(MEMBERS_TOPIC, this.holder.id)
    if (this.holder.role !== 'worker') await this.counting.ask()
  }

  /** False when this process may have been taken for dead, and the database cannot be told otherwise. */
  async ensureLease(): Promise<boolean> {
    if (!this.lease.isSafe) await this.beats.ask()
    return this.lease.isSafe
  }

  isAlive(id: string): Promise<boolean> {
    return this.lease.isHeldBy(id)
  }

  async isTeam(): Promise<boolean> {
    return (await this.database.selectFrom('users').select('name').limit(1).execute()).length > 0
  }

  async members(): Promise<Member[]> {
    const members = await this.lease.members()
    this.slots = new Map()
    for (const { kinds, slots } of members)
      for (const kind of [undefined, ...kinds]) this.slots.set(kind, this.slotsFor(kind) + slots)
    return members
  }

  slotsFor(kind?: string): number {
    return this.slots.get(kind) ?? 0
  }

  patiently<T>(work: (again: boolean) => Promise<T>): Promise<T> {
    return this.patience.patiently(work)
  }

  losePatience(): void {
    this.patience.lose()
  }

  tell(topic: string, key: string): void {
    this.news.tell(topic, key)
  }

  hear(topic: string, listener: NewsListener): void {
    this.news.hear(topic, listener)
  }

  /** With its row gone, what this process leaves is taken over at once. */
  async close(): Promise<void> {
    this.patience.lose(0)
    this.listener.close()
    await this.beforeLeaving()
    await Promise.all([this.beats.stop(), this.counting.stop()])
    await this.lease.end([this.holder.id]).catch(unlessOutage(this.onFault))
    if (this.holder.role !== 'command') this.tell(MEMBERS_TOPIC, this.holder.id)
    await this.news.close()
  }

  private async renew(): Promise<void> {
    const { hasTurn, dataHomeId, dataHome } = await this.lease.renew(this.offer.kinds, this.offer.slots)
    // Until a server has started, only a command may keep data, as it would on a laptop.
    const unclaimed = this.holder.role === 'command' ? null : 'the home of a server that is yet to start'
    this.dataElsewhere = dataHomeId === this.holder.homeId ? null : (dataHome ?? unclaimed)
    this.isAway = false
    this.steadyBeats++
    if (hasTurn) this.onTurn()
  }

  private missBeat(error: unknown): void {
    if (!this.isAway) this.onFault(error)
    this.isAway = isOutage(error)
    this.steadyBeats = 0
  }
}
