import { asRefusal, messageOf, type RefusalKind } from '../../model/refusal'
import { jsonReply } from '../replies'

const STATUS_OF: Partial<Record<RefusalKind, number>> = {
  not_found: 404,
  unauthenticated: 401,
  forbidden: 403,
  unavailable: 503,
  no_room: 507,
}

/** The error shape that Toes tools expect. */
export function plainErrorReply(error: unknown, onFault: (error: unknown) => void): Response {
  const refusal = asRefusal(error)
  if (refusal) return jsonReply({ error: refusal.message }, STATUS_OF[refusal.kind] ?? 400)
  onFault(error)
  return jsonReply({ error: `Toolcrib could not do this: ${messageOf(error)}` }, 500)
}
