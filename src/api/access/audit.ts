import type { Engine } from '../../engine/engine'
import type { Caller } from '../../model/caller'
import { messageOf, Refusal } from '../../model/refusal'
import { isRecord } from '../../model/values/value'

export interface Exchange {
  /** Such as `POST /packages/{pkg}/yank`. */
  action: string
  caller: Caller
  request: Request
  isAudited: boolean
  /** Once it has been read. */
  body?: unknown
}

/** The fields of a body, and of a reply or its package or workflow, that say what was done. None is a secret. */
const OF_BODY = ['name', 'key', 'visibility', 'package', 'workflow', 'cron', 'before', 'path']
const OF_REPLY = ['reference', 'version', 'is_draft']
const LONGEST_DETAIL = 300

const lasting = new WeakMap<Request, Promise<unknown>>()

/** For a reply that starts as a stream before its work has ended: it is the work's outcome that counts. */
export function outlastsReply<T>(request: Request, work: Promise<T>): Promise<T> {
  lasting.set(request, work)
  return work
}

const dryRuns = new WeakSet<Request>()

/** For a route that was asked only what it would do, so that the log does not say that it was done. */
export function changedNothing(request: Request): void {
  dryRuns.add(request)
}

function picked(from: unknown, fields: string[]): [string, unknown][] {
  if (!isRecord(from)) return []
  return fields.flatMap((field): [string, unknown][] => {
    const value = from[field]
    if (typeof value === 'string') return [[field, value.slice(0, LONGEST_DETAIL)]]
    return typeof value === 'number' || value === true ? [[field, value]] : []
  })
}

/** Bad input and a stranger's knocking are left out: neither says anything of a user's rights. */
export async function recordOutcome(
  engine: Engine,
  exchange: Exchange,
  reply: Promise<unknown>,
): Promise<void> {
  const { action, caller, request, isAudited } = exchange
  function write(outcome: 'done' | 'refused' | 'failed', more: [string, unknown][]): Promise<void> {
    const details = Object.fromEntries([...picked(exchange.body, OF_BODY), ...more])
    const target = new URL(request.url).pathname.replaceAll('%2F', '/')
    return engine.accounts.audit(caller, { action, target, outcome, details, request })
  }
  try {
    const result = await reply
    const work = lasting.get(request)
    if (work && lasting.delete(request)) return void recordOutcome(engine, exchange, work)
    const subject = isRecord(result) && [result.package, result.workflow, result].find(isRecord)
    if (isAudited && !dryRuns.has(request)) await write('done', picked(subject, OF_REPLY))
  } catch (error) {
    const kind = error instanceof Refusal ? error.kind : 'fault'
    const reason: [string, unknown][] = [['reason', messageOf(error).slice(0, LONGEST_DETAIL)]]
    if (caller.user === null) return
    if (kind === 'forbidden' || (isAudited && kind === 'not_found')) await write('refused', reason)
    else if (isAudited && kind === 'fault') await write('failed', reason)
  }
}
