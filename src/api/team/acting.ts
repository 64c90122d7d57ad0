import type { Acting } from '../../engine/accounts/users'
import type { Call } from '../route'

type AnyCall = Pick<Call<string, unknown, unknown>, 'engine' | 'caller' | 'context'>

export function acting({ engine, caller, context }: AnyCall): Required<Acting> {
  return { accounts: engine.accounts, caller, request: context.req.raw }
}

/** For links that a browser will open. */
export function originOf({ engine, context }: AnyCall): string {
  return engine.settings.team?.publicUrl ?? new URL(context.req.url).origin
}
