import type { JobStatus } from '../../model/job'
import { LINE_KINDS, type LineKind } from '../../model/library/annotation'
import { matchesAsStart, wordsOf } from '../../model/library/words'
import { type Database, isId } from '../schema'
import { entriesWithAll, exactly, startingWith, type TermRange } from './postings'
import { SOURCES } from './subjects'
import { facet, tagFacet } from './terms'

export interface Search {
  /** `line` is what the history lists. `result` takes in the jobs of runs and sweeps too. */
  among: 'line' | 'result' | 'file'
  /** Who ran them. All users, when left out. */
  owner?: string
  kind?: LineKind
  /** Words that must all be there. */
  text?: string
  /** Of a package or workflow. */
  toolId?: string
  versionId?: string
  functionName?: string
  status?: JobStatus
  /** Of a run or a sweep, or for files of their job. */
  parentId?: string
  starred?: boolean
  tag?: string
  /** A file's kind or extension. */
  type?: string
  /** Days in UTC, both included. */
  since?: string
  until?: string
  limit: number
  offset: number
}

export interface Hit {
  kind: LineKind
  id: string
  /** Of a file, whose job the rest names. */
  path?: string
}

function rangesOf(search: Search): TermRange[] {
  const { among, kind, toolId, versionId, functionName, status, parentId, starred, tag, type, since, until } =
    search
  const facets = [
    search.owner !== undefined && facet('owner', search.owner),
    tag && tagFacet(tag),
    starred && facet('is', 'starred'),
    parentId && facet('parent', parentId),
    toolId && facet('tool', toolId),
    versionId && facet('version', versionId),
    functionName && facet('function', functionName),
    status && facet('status', status),
    type && facet('type', type.toLowerCase().replace(/^\./, '')),
    kind && facet('is', kind),
    facet('is', among),
  ]
  const ranges = facets.flatMap((term) => (term ? [exactly(term)] : []))
  if (since || until) ranges.push([facet('day', since ?? '0'), facet('day', until ?? '9999-12-31')])
  return ranges
}

/** Newest first. The index must have caught up. */
export async function searchEntries(
  database: Database,
  search: Search,
): Promise<{ hits: Hit[]; total: number }> {
  const text = search.text?.trim().toLowerCase() ?? ''
  if (isId(text)) {
    if (search.among === 'file') return searchEntries(database, { ...search, text: '', parentId: text })
    return byId(database, text, search)
  }
  const words = wordsOf(text).map((word) => (matchesAsStart(word) ? startingWith(word) : exactly(word)))
  // Text with no word in it, such as "%", matches nothing rather than everything.
  if (text !== '' && words.length === 0) return { hits: [], total: 0 }
  const found = await entriesWithAll(database, [...words, ...rangesOf(search)])
  const { numbers, total } = found.page(search.limit, search.offset)
  if (numbers.length === 0) return { hits: [], total }
  const entries = await database
    .selectFrom('search_entries')
    .select(['job_id', 'run_id', 'sweep_id', 'file'])
    .where('number', 'in', numbers)
    .orderBy('number', 'desc')
    .execute()
  const hits = entries.flatMap(({ file, ...entry }) =>
    LINE_KINDS.flatMap((kind) => {
      const id = entry[SOURCES[kind].column]
      return id === null ? [] : [{ kind, id, path: file === '' ? undefined : JSON.parse(file) }]
    }),
  )
  return { hits, total }
}

/** An id also finds a job that is behind a line. */
async function byId(database: Database, id: string, search: Search): Promise<{ hits: Hit[]; total: number }> {
  for (const kind of LINE_KINDS) {
    const entry = await database
      .selectFrom('search_entries')
      .select('terms')
      .where(SOURCES[kind].column, '=', id)
      .where('file', '=', '')
      .executeTakeFirst()
    const terms = entry?.terms.split(' ') ?? []
    const fits = ([first, last]: TermRange): boolean => terms.some((term) => term >= first && term <= last)
    if (rangesOf({ ...search, among: 'result' }).every(fits)) {
      return { hits: search.offset === 0 ? [{ kind, id }] : [], total: 1 }
    }
  }
  return { hits: [], total: 0 }
}
