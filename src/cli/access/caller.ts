import type { Me } from '../../api/schemas/accounts'
import { ApiError } from '../../client/api-client'
import type { Session } from '../session'

/** The caller's name. Null for a stranger on a team's server, and undefined when the server does not say. */
async function callerName(session: Session): Promise<string | null | undefined> {
  try {
    return (await (await session.api()).get<Me>('/auth/me')).preferred_username
  } catch (error) {
    return error instanceof ApiError && error.status === 401 ? null : undefined
  }
}

/** To a stranger, a server full of private work looks empty. Gives whether it has said so. */
export async function noteIfStranger(session: Session): Promise<boolean> {
  if (process.env.TOOLCRIB_TOKEN?.trim() || (await callerName(session)) !== null) return false
  session.terminal.note(
    "Without a token, this team's server shows only what is public. Make one on the dashboard's Account page, and put it in TOOLCRIB_TOKEN.",
  )
  return true
}

/** The column that says who ran each record. Only an administrator sees others' work, so mostly it has no cells. */
export interface ByColumn {
  heading: string[]
  cell(record: { user: string }): string[]
}

export async function byColumn(session: Session, records: { user: string }[]): Promise<ByColumn> {
  const own = records.length > 0 ? await callerName(session) : undefined
  const isShown = records.some(({ user }) => user !== own)
  return { heading: isShown ? ['BY'] : [], cell: ({ user }) => (isShown ? [user] : []) }
}
