import { JOB_STATUSES, type JobStatus } from '../../model/job'
import { LINE_KINDS, type LineKind } from '../../model/library/annotation'

export interface SharedFilter {
  q?: string
  package?: string
  function?: string
  starred?: 'true'
  tag?: string
  since?: string
  until?: string
}

export interface HistoryFilter extends SharedFilter {
  workflow?: string
  status?: JobStatus
  kind?: LineKind
  nested?: 'true'
  mine?: 'true'
  parent_id?: string
}

export interface FileFilter extends SharedFilter {
  type?: string
}

type Search = Record<string, unknown>

export const textOf = (value: unknown): string | undefined =>
  typeof value === 'string' && value ? value : undefined
const flagOf = (value: unknown): 'true' | undefined => (value === 'true' ? value : undefined)

function sharedFilterOf(search: Search): SharedFilter {
  return {
    q: textOf(search.q),
    package: textOf(search.package),
    function: textOf(search.function),
    starred: flagOf(search.starred),
    tag: textOf(search.tag),
    since: textOf(search.since),
    until: textOf(search.until),
  }
}

/** From a page's address. */
export function historyFilterOf(search: Search): HistoryFilter {
  return {
    ...sharedFilterOf(search),
    workflow: textOf(search.workflow),
    status: JOB_STATUSES.find((status) => status === search.status),
    kind: LINE_KINDS.find((kind) => kind === search.kind),
    nested: flagOf(search.nested),
    mine: flagOf(search.mine),
    parent_id: textOf(search.parent_id),
  }
}

export function fileFilterOf(search: Search): FileFilter {
  return { ...sharedFilterOf(search), type: textOf(search.type) }
}

export const isNarrowed = (filter: object): boolean =>
  Object.values(filter).some((value) => value !== undefined)
