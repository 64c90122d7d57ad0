import { isNear, onlyNamesake, splitOwner } from '../../model/access'
import type { Caller } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import { didYouMean } from '../../model/suggest'
import type { PackageFilter, PackageRecord } from '../../store/packages'
import { type EngineContext, LOCAL_USER } from '../context'
import type { LiveFolders } from './live-folders'

const MOST_SUGGESTED_FROM = 1000

/** Says which package `name` or `owner/name` means to a caller, among those that the caller sees. */
export class PackageNames {
  constructor(
    private readonly context: EngineContext,
    private readonly live: LiveFolders,
  ) {}

  /** A bare name means the caller's or their organisations' package. Failing that, anyone's. */
  async find(written: string, caller: Caller): Promise<PackageRecord | undefined> {
    const { store, access } = this.context
    const { owner, name } = splitOwner(written)
    if (name.includes('\0') || owner?.includes('\0')) return undefined
    const named = await this.byNameOrFolder(owner ?? caller.user ?? '', name)
    if (owner !== undefined)
      return named && (await access.sees(caller, 'packages', named)) ? named : undefined
    if (named && caller.organizations.size === 0) return named
    const all = (await store.packages.list({ ...this.allFor(caller), name })).packages
    const near = all.filter((record) => isNear(caller, record.owner))
    return onlyNamesake(name, near) ?? named ?? onlyNamesake(name, all)
  }

  /** The same whether there is no such package, or the caller may not see it. */
  async unknown(written: string, caller: Caller): Promise<Refusal> {
    const { owner, name } = splitOwner(written)
    const { packages } = await this.context.store.packages.list(this.allFor(caller))
    const namesake = packages.find((record) => record.name === name)
    if (namesake) {
      const advice = `The one of that name has the owner "${namesake.owner}".`
      return new Refusal('not_found', `"${owner ?? caller.user}" has no package "${name}". ${advice}`)
    }
    const offer = didYouMean(
      name,
      packages.map((record) => record.name),
    )
    return new Refusal(
      'not_found',
      `No package is named "${written}".${offer || ' "toolcrib list" shows what is deployed.'}`,
    )
  }

  private allFor(caller: Caller): PackageFilter {
    const window = { limit: MOST_SUGGESTED_FROM, offset: 0 }
    return { ...window, caller, includeArchived: true, includeYanked: true, alsoIds: this.live.packageIds() }
  }

  /** A package's own name wins over a live folder's, unless nothing can be run by it. */
  private async byNameOrFolder(owner: string, name: string): Promise<PackageRecord | undefined> {
    const { packages } = this.context.store
    const named = await packages.byName(owner, name)
    if (named && (named.latest_version_id || this.live.stateOf(named.id))) return named
    const id = owner === LOCAL_USER && this.live.packageIdIn(name)
    return id ? packages.byId(id) : named
  }
}
