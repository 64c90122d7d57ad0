import type { Problem } from './result'

export type RefusalKind = 'invalid' | 'not_found' | 'conflict' | 'too_large' | 'forbidden' | 'busy'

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
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
