import { ApiError } from '../../client/api-client'
import { messageOf } from '../../model/refusal'

/** Events can come faster than a page can draw. */
export const REDRAW_MS = 80
const RECONNECT_MS = 1500

/** Calls `listen` anew whenever its stream breaks, until it says that the end has come or the server refuses. */
export async function stayConnected(
  signal: AbortSignal,
  listen: () => Promise<'ended' | undefined>,
  onBreak: (reason: string) => void,
): Promise<void> {
  while (!signal.aborted) {
    try {
      if (await listen()) return
    } catch (error) {
      if (signal.aborted) return
      onBreak(messageOf(error))
      if (error instanceof ApiError && error.status < 500) return
    }
    await new Promise((resolve) => setTimeout(resolve, RECONNECT_MS))
  }
}
