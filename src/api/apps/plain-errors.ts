import { messageOf, Refusal } from '../../model/refusal'
import { jsonReply } from '../replies'

/** The error shape that Toes tools expect. */
export function plainErrorReply(error: unknown, onFault: (error: unknown) => void): Response {
  if (error instanceof Refusal)
    return jsonReply({ error: error.message }, error.kind === 'not_found' ? 404 : 400)
  onFault(error)
  return jsonReply({ error: `Toolcrib could not do this: ${messageOf(error)}` }, 500)
}
