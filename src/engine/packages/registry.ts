import type { FunctionDefinition, Visibility } from '../../model/definition'
import { Refusal } from '../../model/refusal'
import { didYouMean } from '../../model/suggest'
import type { PackageFilter, PackageRecord } from '../../store/packages'
import { isId } from '../../store/schema'
import type { Version } from '../../store/versions'
import type { EngineContext } from '../context'
import { collectBlobs } from '../keeping/collect-blobs'
import type { LiveState } from './live-folder'
import type { LiveFolders } from './live-folders'

const MOST_SUGGESTED_FROM = 1000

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

  constructor(
    private readonly context: EngineContext,
    private readonly live: LiveFolders,
  ) {}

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

  /** `reference` is a package id, a version id, a name, or `name@version`. */
  async find(reference: string, owner: string): Promise<Found> {
    const { packages, versions } = this.context.store
    if (this.opening) await this.opening
    if (isId(reference)) {
      const version = await versions.get(reference)
      const record = await packages.byId(version?.packageId ?? reference)
      if (record) return version ? { record, version, pinned: true, live: null } : this.current(record)
    }
    const at = reference.indexOf('@')
    const name = at < 0 ? reference : reference.slice(0, at)
    const record = await this.byNameOrFolder(owner, name)
    if (!record) throw await this.unknownPackage(name, owner)
    if (at < 0) return this.current(record)
    const label = reference.slice(at + 1)
    const id = await versions.idOfLabel(record.id, label)
    const version = id && (await versions.get(id))
    if (version) return { record, version, pinned: true, live: null }
    const known = (await versions.releases(record.id)).slice(0, 10).map((release) => release.version)
    throw new Refusal('not_found', `${name} has no version ${label}. It has: ${known.join(', ') || 'none'}.`)
  }

  /** A package that was only run from a folder has jobs and secrets too. `create` makes one that is not there. */
  async findEvenUndeployed(reference: string, owner: string, create = false): Promise<Found> {
    const { packages } = this.context.store
    try {
      return await this.find(reference, owner)
    } catch (error) {
      let record = isId(reference) ? await packages.byId(reference) : await packages.byName(owner, reference)
      if (!record && create && /^[^@/\p{Cc}]{1,100}$/u.test(reference))
        record = await packages.ensure(owner, reference)
      if (!record) throw error
      return { record, version: null, pinned: false, live: null }
    }
  }

  /** The version that a job sent to this reference would run. */
  async findVersion(reference: string, owner: string): Promise<Version> {
    let found = await this.find(reference, owner)
    if (found.live) {
      // A folder that was just saved must never answer with the code from before.
      await this.live.settled(found.record.id)
      found = await this.find(reference, owner)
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

  async findFunction(reference: string, name: string, owner: string): Promise<Runnable> {
    const version = await this.findVersion(reference, owner)
    const { functions, name: packageName } = version.definition
    const fn = functions.find(
      (candidate) => candidate.name === name || version.functionIds.get(candidate.name) === name,
    )
    if (fn) return { version, fn }
    const names = functions.map((candidate) => candidate.name)
    const offer = didYouMean(name, names) || ` It has: ${names.join(', ')}.`
    throw new Refusal('not_found', `${packageName} ${version.version} has no function "${name}".${offer}`)
  }

  async functionById(id: string): Promise<Runnable> {
    const { versions } = this.context.store
    const row = await versions.functionById(id)
    const found = row && (await versions.getFunction(row.version_id, row.name))
    if (found) return found
    throw new Refusal('not_found', `No function has the id "${id}".`)
  }

  async list(filter: Omit<PackageFilter, 'alsoIds'>): Promise<{ packages: Found[]; total: number }> {
    if (this.opening) await this.opening
    const { packages, total } = await this.context.store.packages.list({
      ...filter,
      alsoIds: this.live.packageIds(),
    })
    const found = await Promise.all(packages.map((record) => this.current(record).catch(() => null)))
    return { packages: found.filter((one) => one !== null), total }
  }

  async change(found: Found, change: { is_archived?: 0 | 1; visibility?: Visibility }): Promise<Found> {
    await this.context.store.packages.update(found.record.id, change)
    await this.context.watchers.changed(found.record.id)
    return this.find(found.pinned && found.version ? found.version.id : found.record.id, found.record.owner)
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
    return this.find(chosen.id, record.owner)
  }

  async remove({ record, pinned }: Found): Promise<{ releases: number; jobs: number }> {
    const { store, runtimes, code } = this.context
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
    const removed = await store.packages.remove(id)
    if (!removed)
      throw new Refusal('conflict', `${name} has jobs that have not ended. Wait for them, or cancel them.`)
    store.versions.forget(id)
    await this.context.watchers.removed(record)
    for (const checksum of new Set(removed.checksums)) {
      if ((await store.versions.withChecksum(checksum)).length > 0) continue
      await runtimes.release(code.pathOf(checksum))
      code.evict(checksum)
    }
    this.context.states.remove(id)
    await collectBlobs(this.context).catch(this.context.onFault)
    return removed
  }

  /** A package's own name wins over a live folder's, unless nothing can be run by it. */
  private async byNameOrFolder(owner: string, name: string): Promise<PackageRecord | undefined> {
    const { packages } = this.context.store
    const named = await packages.byName(owner, name)
    if (named && (named.latest_version_id || this.live.stateOf(named.id))) return named
    const id = this.live.packageIdIn(name)
    return id ? packages.byId(id) : named
  }

  /** The package as its name means it: the live folder, else its newest version. */
  private async current(record: PackageRecord): Promise<Found> {
    const { versions } = this.context.store
    const live = this.live.stateOf(record.id)
    if (live) return { record, version: live.version, pinned: false, live }
    const id = record.latest_version_id ?? (await versions.releases(record.id))[0]?.id
    const version = id && (await versions.get(id))
    if (version) return { record, version, pinned: false, live: null }
    throw new Refusal(
      'not_found',
      `${record.name} has only been run from a folder. "toolcrib deploy" deploys it.`,
    )
  }

  private async unknownPackage(name: string, owner: string): Promise<Refusal> {
    const all = { includeArchived: true, includeYanked: true, limit: MOST_SUGGESTED_FROM, offset: 0 }
    const { packages } = await this.context.store.packages.list({ ...all, alsoIds: this.live.packageIds() })
    const namesake = packages.find((record) => record.name === name)
    if (namesake) {
      const advice = `The one of that name has the owner "${namesake.owner}".`
      return new Refusal('not_found', `"${owner}" has no package "${name}". ${advice}`)
    }
    const offer = didYouMean(
      name,
      packages.map((record) => record.name),
    )
    return new Refusal(
      'not_found',
      `No package is named "${name}".${offer || ' "toolcrib list" shows what is deployed.'}`,
    )
  }
}
