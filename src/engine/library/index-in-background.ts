import type { SearchIndex } from '../../store/library/search-index'
import { isOutage } from '../../store/peers'
import type { Database } from '../../store/schema'

const REST_MS = 1000
const AUDIT_REST_MS = 50
const AUDIT_EVERY_MS = 15 * 60_000

/**
 * Indexes flat out while no new jobs come, and one batch a second while they do, so that jobs never compete
 * with it. Gives the function that stops it.
 */
export function indexInBackground(
  database: Database,
  index: SearchIndex,
  onFault: (error: unknown) => void,
): () => Promise<void> {
  let newest: string | null | undefined
  let auditedAt = Number.NEGATIVE_INFINITY
  let working = Promise.resolve()
  let timer: Timer | undefined

  /** Gives how long to rest. */
  async function work(): Promise<number> {
    const before = newest
    const query = database.selectFrom('jobs').select(({ fn }) => fn.max('id').as('id'))
    newest = (await query.executeTakeFirstOrThrow()).id
    const isDue = performance.now() - auditedAt > AUDIT_EVERY_MS
    const isAuditing = isDue && (await index.auditStep())
    if (isDue && !isAuditing) auditedAt = performance.now()
    const isBehind = await index.step()
    if (newest !== before) return REST_MS
    return isBehind ? 0 : isAuditing ? AUDIT_REST_MS : REST_MS
  }

  function rest(milliseconds: number): void {
    timer = setTimeout(() => {
      working = work().then(rest, (error: unknown) => {
        // The lease reports an outage. What is stored after it should not wait a minute for its entry.
        if (isOutage(error)) return rest(REST_MS)
        onFault(error)
        rest(60 * REST_MS)
      })
    }, milliseconds).unref()
  }

  rest(REST_MS)
  return async () => {
    clearTimeout(timer)
    await working
    clearTimeout(timer)
  }
}
