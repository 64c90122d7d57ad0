import { ApiError } from '../../client/api-client'
import type { Problem } from '../../model/result'

/** Always the same list, as a form redraws its fields for each new one. */
export const NO_REFUSALS: Problem[] = []

/** What the server found wrong with the inputs of a request that failed. */
export function refusalsIn(error: Error | null): Problem[] {
  return error instanceof ApiError ? error.detail.problems : NO_REFUSALS
}
