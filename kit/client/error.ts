import { ApiError } from '../../src/client/api-client'
import { messageOf } from '../../src/model/refusal'

interface Details {
  problems?: ToolcribError['problems']
  id?: string
  cause?: unknown
}

export class ToolcribError extends Error {
  override readonly name = 'ToolcribError'
  /** Each input that was refused. */
  readonly problems: { path: string; message: string }[]
  /** The job or the workflow run, if it came to one. */
  readonly id: string | undefined

  constructor(
    /** `refused`: nothing ran. `failed`: it ran and gave no result. `unreachable`: the server did not answer. */
    readonly kind: 'refused' | 'failed' | 'unreachable',
    message: string,
    { problems = [], id, cause }: Details = {},
  ) {
    super(message, { cause })
    this.problems = problems
    this.id = id
  }
}

/** Gives a request's failure as a `ToolcribError`, unless the caller asked for it to end. */
export async function explained<T>(request: Promise<T>, signal?: AbortSignal, id?: string): Promise<T> {
  try {
    return await request
  } catch (cause) {
    signal?.throwIfAborted()
    if (!(cause instanceof ApiError)) throw new ToolcribError('unreachable', messageOf(cause), { id, cause })
    const { message, problems } = cause.detail
    const more = problems.map((problem) => problem.message).filter((line) => !message.includes(line))
    throw new ToolcribError(id ? 'failed' : 'refused', [message, ...more].join('\n'), { problems, id, cause })
  }
}
