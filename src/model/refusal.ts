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

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
