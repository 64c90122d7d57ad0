import { DatabaseError } from 'pg'
import { messageOf, Refusal } from '../../model/refusal'

/** Connection faults, shutdowns and start-ups, too many connections, and a standby that takes no writes. */
const PASSING = /^(08|57P0[1235]|53300|25006|25P03)/
const DEADLOCK = '40P01'
const NO_SUCH_PARENT = '23503'
const OUT_OF_RANGE = '22003'
const PAST_A_LIMIT = '54000'

/** Whether the server is gone, rather than refusing one statement. */
export const isLost = (error: unknown): boolean =>
  !(error instanceof DatabaseError) || PASSING.test(error.code ?? '')

/** Words the faults that are not ours. */
export function explain(error: unknown, address: string): unknown {
  const cause = messageOf(error) || (error as NodeJS.ErrnoException).code
  const refusal = (kind: Refusal['kind'], message: string): Refusal =>
    new Refusal(kind, message, { cause: error })
  if (isLost(error)) {
    return refusal(
      'unavailable',
      `The database at ${address} cannot be reached (${cause}). Try again once PostgreSQL is running.`,
    )
  }
  switch ((error as DatabaseError).code) {
    case DEADLOCK:
      return refusal('unavailable', 'Another change to the same records came first. Try again.')
    case NO_SUCH_PARENT:
      return refusal('conflict', 'What this belongs to has just been removed.')
    case OUT_OF_RANGE:
      return refusal('invalid', `A number is too large for the database: ${cause}. Give a smaller one.`)
    case PAST_A_LIMIT:
      return refusal('too_large', `A text is too long for the database: ${cause}. Give a shorter one.`)
    default:
      return error
  }
}
