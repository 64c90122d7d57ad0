import { messageOf, Refusal, type RefusalKind } from '../../model/refusal'
import { jsonReply } from '../replies'

const STATUS_OF: Partial<Record<RefusalKind, number>> = {
  not_found: 404,
  unauthenticated: 401,
  forbidden: 403,
}

/** The error shape that Toes tools expect. */
export function plainErrorReply(error: unknown, onFault: (error: unknown) => void): Response {
  if (error instanceof Refusal) return jsonReply({ error: error.message }, STATUS_OF[error.kind] ?? 400)
  onFault(error)
  return jsonReply({ error: `Toolcrib could not do this: ${messageOf(error)}` }, 500)
}
