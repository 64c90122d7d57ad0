import { mayManage, mayPublish, type Owned } from '../../model/access'
import { appCaller, type Caller, LOCAL_CALLER, OWNER_NAME, STRANGER } from '../../model/caller'
import { type HostReach, whyAdministratorsOnly } from '../../model/host-reach'
import { describeLimit } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'
import {
  isOwnerName,
  type OwnedTable,
  unfinishedCount,
  visibleAmong,
  workflowsUsing,
} from '../../store/access'
import type { Store } from '../../store/store'
import type { Settings } from '../settings'

/** A caller, or the name of one whose rights are looked up now. A stranger's name is empty. */
export type Who = Caller | string

/** Answers what a caller may do, for routes and for work with no request. In local mode it asks no database. */
export class Access {
  /** By user: the requests that have asked for room, and are not recorded yet. */
  private readonly arriving = new Map<string, number>()

  constructor(
    private readonly settings: Settings,
    private readonly store: Store,
    private readonly userNamed: (name: string) => Promise<Caller>,
  ) {}

  /** Refuses the name of a user who may no longer sign in, so that their schedules stop too. */
  async callerOf(who: Who): Promise<Caller> {
    if (typeof who !== 'string') return who
    if (!this.settings.team || who === LOCAL_CALLER.user) return LOCAL_CALLER
    if (who === '') return STRANGER
    const app = who.startsWith('app:') && (await this.store.packages.appNamed(who.slice('app:'.length)))
    const caller = app
      ? appCaller({ name: app.name, packageId: app.id, owner: app.owner })
      : await this.userNamed(who)
    if (caller.user !== null) return caller
    throw new Refusal('forbidden', `The account ${who} is disabled or gone. Ask an administrator.`)
  }

  /** The name that means a package or a workflow, whoever reads it. */
  referenceOf(owner: string, name: string): string {
    return this.settings.team || owner !== LOCAL_CALLER.user ? `${owner}/${name}` : name
  }

  /** By its own visibility. A workflow also depends on what it uses. */
  async sees(caller: Caller, table: OwnedTable, thing: Owned): Promise<boolean> {
    if (thing.visibility === 'public' || mayManage(caller, thing)) return true
    return (await visibleAmong(this.store.database, table, [thing.id], caller)).length > 0
  }

  /** Refuses an owner that the caller may not add a package or a workflow to. */
  async checkOwner(caller: Caller, owner: string): Promise<void> {
    if (caller.app) throw new Refusal('forbidden', 'An app cannot own anything. Use a token of a user.')
    if (owner === caller.user || caller.organizations.has(owner)) return
    if (!caller.isAdmin) {
      const advice = 'Name one of your organisations, or leave the owner out.'
      throw new Refusal('forbidden', `You are not a member of ${quote(owner)}. ${advice}`)
    }
    if (owner === LOCAL_CALLER.user) return
    if (OWNER_NAME.test(owner) && (await isOwnerName(this.store.database, owner))) return
    throw new Refusal(
      'invalid',
      `No user or organisation is named ${quote(owner)}, so it cannot be the owner.`,
    )
  }

  checkManages(caller: Caller, thing: Owned, name: string): void {
    if (mayManage(caller, thing)) return
    throw new Refusal('forbidden', `${thing.owner}/${name} is not yours to manage. Ask ${thing.owner}.`)
  }

  checkPublishes(caller: Caller, owner: string): void {
    if (mayPublish(caller, owner)) return
    const advice = 'Ask one, or choose "internal".'
    throw new Refusal('forbidden', `Only an admin of ${owner} can make what it owns public. ${advice}`)
  }

  mayReach(caller: Caller, reach: HostReach): boolean {
    return caller.isAdmin || this.settings.usersMayDeploy.includes(reach)
  }

  checkReach(caller: Caller, reach: HostReach): void {
    if (!this.mayReach(caller, reach)) throw new Refusal('forbidden', whyAdministratorsOnly(reach))
  }

  /** Call it before a removal, whose own refusal would name every workflow that stands in its way. */
  async checkUnusedByOthers(caller: Caller, id: string, name: string): Promise<void> {
    if (caller.isAdmin) return
    const { database } = this.store
    const users = await workflowsUsing(database, id)
    const seen = await visibleAmong(database, 'workflows', users, caller)
    if (seen.filter((workflow) => mayManage(caller, workflow)).length === users.length) return
    const advice = 'Archive it or make it private instead, or ask an administrator.'
    throw new Refusal('conflict', `${name} is used by someone else's workflow. ${advice}`)
  }

  /** Calls `record`, which adds a job, a workflow run or a sweep, unless the user has too many under way. */
  ifRoom<T>(user: string, record: () => Promise<T>): Promise<T> {
    return this.settings.team ? this.countAndRecord(user, record) : record()
  }

  private async countAndRecord<T>(user: string, record: () => Promise<T>): Promise<T> {
    const { limits } = this.settings
    const ahead = this.arriving.get(user) ?? 0
    this.arriving.set(user, ahead + 1)
    try {
      if (ahead + (await unfinishedCount(this.store.database, user)) < limits.userJobs) return await record()
    } finally {
      const left = (this.arriving.get(user) ?? 1) - 1
      if (left > 0) this.arriving.set(user, left)
      else this.arriving.delete(user)
    }
    const limit = describeLimit(limits, 'userJobs')
    throw new Refusal(
      'busy',
      `Your jobs, workflow runs and sweeps that have not ended have reached ${limit}. Wait for some, or cancel them.`,
    )
  }
}
