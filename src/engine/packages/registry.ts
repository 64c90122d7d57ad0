import { mayManage, splitOwner } from '../../model/access'
import { appUser, type Caller, LOCAL_CALLER } from '../../model/caller'
import type { FunctionDefinition, Visibility } from '../../model/definition'
import { Refusal } from '../../model/refusal'
import { toReport } from '../../model/report'
import { didYouMean } from '../../model/suggest'
import { handOverHistory } from '../../store/hand-over'
import type { PackageFilter, PackageRecord } from '../../store/packages'
import { isId } from '../../store/schema'
import type { Version } from '../../store/versions'
import type { Who } from '../access/access'
import type { EngineContext } from '../context'
import { collectBlobs } from '../keeping/collect-blobs'
import { Rejection } from './deployer'
import { dropUnusedCode } from './drop-code'
import type { LiveState } from './live-folder'
import type { LiveFolders } from './live-folders'
import { PackageNames } from './package-names'

/** What a reference to a package leads to. */
export interface Found {
  record: PackageRecord
  /** Null for a live folder that does not load. */
  version: Version | null
  /** The reference named a version, rather than the package. */
  pinned: boolean
  live: LiveState | null
}

export interface Runnable {
  version: Version
  fn: FunctionDefinition
}

/** Finds packages, versions and functions, and changes what may change about them. */
export class Registry {
  private opening: Promise<void> | null = null
  private readonly names: PackageNames

  constructor(
    private readonly context: EngineContext,
    private readonly live: LiveFolders,
  ) {
    this.names = new PackageNames(context, live)
  }

  /** Makes look-ups wait for what is being loaded, so that nobody is told that it does not exist. */
  holdUntil(loaded: Promise<unknown>, mostMs: number): void {
    const patience = new Promise((resolve) => setTimeout(resolve, mostMs).unref())
    this.opening = Promise.race([loaded, patience]).then(() => {
      this.opening = null
    })
  }

  /** For what else must wait until the server has loaded what it starts with. */
  opened(): Promise<void> | null {
    return this.opening
  }

  /**
   * `reference` is a package id, a version id, a name, or `name@version`. A name may be `owner/name`.
   * Here and below, what `who` may not see does not exist.
   */
  async find(reference: string, who: Who): Promise<Found> {
    const { store, access } = this.context
    const { versions } = store
    const caller = await access.callerOf(who)
    if (this.opening) await this.opening
    if (isId(reference)) {
      const version = await versions.get(reference)
      const record = await this.byId(version?.packageId ?? reference, caller)
      if (record && !version) return this.current(record, caller)
      if (record && version && this.showsVersion(caller, record, version))
        return { record, version, pinned: true, live: null }
    }
    const at = reference.indexOf('@')
    const name = at < 0 ? reference : reference.slice(0, at)
    const record = await this.names.find(name, caller)
    if (!record) throw await this.names.unknown(name, caller)
    if (at < 0) return this.current(record, caller)
    const label = reference.slice(at + 1)
    const id = await versions.idOfLabel(record.id, label)
    const version = id && (await versions.get(id))
    if (version && this.showsVersion(caller, record, version))
      return { record, version, pinned: true, live: null }
    const known = (await versions.releases(record.id)).slice(0, 10).map((release) => release.version)
    throw new Refusal('not_found', `${name} has no version ${label}. It has: ${known.join(', ') || 'none'}.`)
  }

  /** A package that was only run from a folder has jobs and secrets too. `create` makes one that is not there. */
  async findEvenUndeployed(written: string, who: Who, create = false): Promise<Found> {
    const caller = await this.context.access.callerOf(who)
    const reference = create ? await this.ensure(written, caller) : written
    try {
      return await this.find(reference, caller)
    } catch (error) {
      if (!(error instanceof Refusal) || error.kind !== 'not_found') throw error
      const record = await (isId(reference)
        ? this.byId(reference, caller)
        : this.names.find(reference, caller))
      if (!record) throw error
      return { record, version: null, pinned: false, live: null }
    }
  }

  /** The version that a job sent to this reference would run. */
  async findVersion(reference: string, who: Who): Promise<Version> {
    let found = await this.find(reference, who)
    if (found.live) {
      // A folder that was just saved must never answer with the code from before.
      await this.live.settled(found.record.id)
      found = await this.find(reference, who)
    }
    const { record, version, pinned, live } = found
    if (!version)
      throw live?.refusal ?? new Refusal('conflict', `${record.name} is still loading. Try again.`)
    if (pinned || live || record.latest_version_id) return version
    throw new Refusal(
      'not_found',
      `Every version of ${record.name} is yanked. Name one, as in ${record.name}@${version.version}, or unyank it.`,
    )
  }

  async findFunction(reference: string, name: string, who: Who): Promise<Runnable> {
    const version = await this.findVersion(reference, who)
    const { functions, name: packageName } = version.definition
    const fn = functions.find(
      (candidate) => candidate.name === name || version.functionIds.get(candidate.name) === name,
    )
    if (fn) return { version, fn }
    const names = functions.map((candidate) => candidate.name)
    const offer = didYouMean(name, names) || ` It has: ${names.join(', ')}.`
    throw new Refusal('not_found', `${packageName} ${version.version} has no function "${name}".${offer}`)
  }

  /** With no `who`, for work that has been allowed already. */
  async functionById(id: string, who: Who = LOCAL_CALLER): Promise<Runnable> {
    const { versions } = this.context.store
    const caller = await this.context.access.callerOf(who)
    const row = await versions.functionById(id)
    const found = row && (await versions.getFunction(row.version_id, row.name))
    if (found && caller.isAdmin) return found
    const record = found && (await this.byId(found.version.packageId, caller))
    if (found && record && this.showsVersion(caller, record, found.version)) return found
    throw new Refusal('not_found', `No function has the id "${id}".`)
  }

  async list(filter: Omit<PackageFilter, 'alsoIds'>): Promise<{ packages: Found[]; total: number }> {
    if (this.opening) await this.opening
    const { packages, total } = await this.context.store.packages.list({
      ...filter,
      alsoIds: this.live.packageIds(),
    })
    const found = await Promise.all(
      packages.map((record) => this.current(record, filter.caller).catch(() => null)),
    )
    return { packages: found.filter((one) => one !== null), total }
  }

  async change(found: Found, change: { is_archived?: 0 | 1; visibility?: Visibility }): Promise<Found> {
    await this.context.store.packages.update(found.record.id, change)
    await this.context.watchers.changed(found.record.id)
    return this.find(found.pinned && found.version ? found.version.id : found.record.id, LOCAL_CALLER)
  }

  /** By a package's name, this yanks its newest version, and unyanks its newest yanked one. */
  async setYanked({ record, version, pinned }: Found, yanked: boolean): Promise<Found> {
    const { versions } = this.context.store
    const releases = await versions.releases(record.id)
    const chosen = pinned
      ? releases.find(({ id }) => id === version?.id)
      : (releases.find((release) => Boolean(release.is_yanked) !== yanked) ?? releases[0])
    if (!chosen)
      throw new Refusal('conflict', `Only a deployed version of ${record.name} can be yanked, not a draft.`)
    await versions.setYanked({ id: chosen.id, packageId: record.id }, yanked)
    await this.context.watchers.changed(record.id)
    return this.find(chosen.id, LOCAL_CALLER)
  }

  async remove({ record, pinned }: Found, caller: Caller): Promise<{ releases: number; jobs: number }> {
    const { store, access } = this.context
    const { id, name } = record
    if (pinned) {
      throw new Refusal(
        'conflict',
        `A single version cannot be removed. Yank it, or remove all of ${name} by its name.`,
      )
    }
    const live = this.live.stateOf(id)
    if (live)
      throw new Refusal('conflict', `${name} is served from ${live.folder}. Move that folder away first.`)
    await access.checkUnusedByOthers(caller, id, name)
    const isTeamApp = this.context.settings.team && (await store.packages.appNamed(name))?.id === id
    const removed = await store.reserve.spendOn(() => store.packages.remove(id))
    if (!removed)
      throw new Refusal('conflict', `${name} has jobs that have not ended. Wait for them, or cancel them.`)
    store.versions.forget(id)
    await this.context.watchers.removed(record)
    if (isTeamApp) await handOverHistory(store.database, appUser(name), appUser(`${name}:${id}`))
    for (const checksum of new Set(removed.checksums)) await dropUnusedCode(this.context, checksum)
    this.context.states.remove(id)
    await collectBlobs(this.context).catch(this.context.onFault)
    return removed
  }

  /** As in a deploy, a bare name is the caller's own here, whoever else has it. Gives the reference to go on with. */
  private async ensure(written: string, caller: Caller): Promise<string> {
    const { owner = caller.user ?? '', name } = splitOwner(written)
    if (isId(written) || !/^[^@/\p{Cc}]{1,100}$/u.test(name)) return written
    if (this.opening) await this.opening
    const existing = await this.names.find(`${owner}/${name}`, caller)
    if (existing) return existing.id
    await this.context.access.checkOwner(caller, owner)
    await this.context.store.packages.ensure(owner, name, caller.user)
    return `${owner}/${name}`
  }

  /** A draft is code that was never released, and may have been lent secrets. A live folder's are its releases. */
  private showsVersion(caller: Caller, record: PackageRecord, { build }: Version): boolean {
    return build !== null || mayManage(caller, record) || Boolean(this.live.stateOf(record.id))
  }

  private async byId(id: string, caller: Caller): Promise<PackageRecord | undefined> {
    const record = await this.context.store.packages.byId(id)
    return record && (await this.context.access.sees(caller, 'packages', record)) ? record : undefined
  }

  /** The package as its name means it: the live folder, else its newest version. */
  private async current(record: PackageRecord, caller: Caller): Promise<Found> {
    const { versions } = this.context.store
    const live = this.live.stateOf(record.id)
    if (live)
      return {
        record,
        version: live.version,
        pinned: false,
        live: mayManage(caller, record) ? live : withoutCause(live, record.name),
      }
    const id = record.latest_version_id ?? (await versions.releases(record.id))[0]?.id
    const version = id && (await versions.get(id))
    if (version) return { record, version, pinned: false, live: null }
    throw new Refusal(
      'not_found',
      `${record.name} has only been run from a folder. "toolcrib deploy" deploys it.`,
    )
  }
}

/** Why a folder does not load may quote its code, and paths on the server. */
function withoutCause({ folder, version, refusal }: LiveState, name: string): LiveState {
  const message = 'Its folder does not load. An administrator can see why.'
  const check = { name: 'folder_loads', status: 'fail', message, details: null } as const
  return { folder, version, refusal: refusal && new Rejection(name, toReport([check])) }
}
