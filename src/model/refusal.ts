import { DISK_FULL, DISK_FULL_REASON, isDiskFull } from './full-disk'
import type { Problem } from './result'

export type RefusalKind =
  | 'invalid'
  | 'not_found'
  | 'conflict'
  | 'too_large'
  | 'unauthenticated'
  | 'forbidden'
  | 'busy'
  | 'unavailable'
  | 'no_room'

interface RefusalOptions {
  problems?: Problem[]
  /** More fields for the reply's `detail`, such as `missing_required_inputs` or `report`. */
  extra?: Record<string, unknown>
  cause?: unknown
}

/** An expected failure. Its message is for the user, and names the cause and the fix. */
export class Refusal extends Error {
  readonly problems: Problem[]
  readonly extra: Record<string, unknown>

  constructor(
    readonly kind: RefusalKind,
    message: string,
    { problems = [], extra = {}, cause }: RefusalOptions = {},
  ) {
    super(message, { cause })
    this.problems = problems
    this.extra = extra
  }

  /** Bad input. The message is the first problem's, and counts the others. */
  static ofProblems(problems: Problem[], extra?: Record<string, unknown>): Refusal {
    const others = problems.length - 1
    const more =
      others > 0 ? ` There ${others === 1 ? 'is 1 more problem' : `are ${others} more problems`}.` : ''
    return new Refusal('invalid', `${problems[0]?.message}${more}`, { problems, extra })
  }
}

/** The refusal that an error amounts to, or null for a fault that nobody expected. */
export function asRefusal(error: unknown): Refusal | null {
  const isWorded = error instanceof Refusal && error.message.includes(DISK_FULL_REASON)
  if (isDiskFull(error)) return new Refusal('no_room', isWorded ? error.message : DISK_FULL, { cause: error })
  return error instanceof Refusal ? error : null
}

export function messageOf(error: unknown): string {
  if (!(error instanceof Refusal) && isDiskFull(error)) return DISK_FULL_REASON
  return error instanceof Error ? error.message : String(error)
}
