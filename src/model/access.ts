import type { Caller } from './caller'
import type { Visibility } from './definition'
import { Refusal } from './refusal'
import { listed, quote } from './wording'

/** From the least visible. */
export const VISIBILITIES = ['private', 'internal', 'public'] as const satisfies Visibility[]

/** A package or a workflow. */
export interface Owned {
  id: string
  /** A user or an organisation. */
  owner: string
  /** The user who brought it to its owner, where that is known. */
  creator: string | null
  visibility: Visibility
}

export function leastVisible(visibilities: Visibility[]): Visibility {
  return VISIBILITIES.find((visibility) => visibilities.includes(visibility)) ?? 'public'
}

/** Whether it may make something of this owner's public. */
export function mayPublish({ user, isAdmin, organizations }: Caller, owner: string): boolean {
  return isAdmin || owner === user || organizations.get(owner) === 'admin'
}

/** Whether it may change or delete it, and see what is inside. */
export function mayManage(caller: Caller, { owner, creator }: Pick<Owned, 'owner' | 'creator'>): boolean {
  return mayPublish(caller, owner) || (creator === caller.user && caller.organizations.has(owner))
}

/** Whether it may start and stop an app, and read its logs and variables. An app may do so to itself. */
export function mayControl(caller: Caller, app: Owned): boolean {
  return mayManage(caller, app) || caller.app?.packageId === app.id
}

/** The user whose jobs, runs and sweeps it sees. Undefined for all users'. */
export function resultsOf({ user, isAdmin }: Caller): string | undefined {
  return isAdmin ? undefined : (user ?? '')
}

/** `acme/bolts` as its two parts. A bare name has no owner. */
export function splitOwner(written: string): { owner?: string; name: string } {
  const slash = written.indexOf('/')
  return slash < 1 ? { name: written } : { owner: written.slice(0, slash), name: written.slice(slash + 1) }
}

/** Whether this is the caller or one of its organisations. For an app, its owner. */
export function isNear({ user, organizations, app }: Caller, owner: string): boolean {
  return owner === user || owner === app?.owner || organizations.has(owner)
}

/** What a bare name means among things that have it. It never guesses between two. */
export function onlyNamesake<Thing extends { owner: string }>(name: string, all: Thing[]): Thing | undefined {
  if (all.length < 2) return all[0]
  const choices = all.map(({ owner }) => `${owner}/${name}`).sort()
  const message = `${quote(name)} is a name that several owners use. Write ${listed(choices.slice(0, 10), 'or')}.`
  throw new Refusal('conflict', message, { extra: { choices } })
}
