import type { SweepList, SweepView } from '../../api/schemas/sweeps'
import { apiPath } from '../../client/api-client'
import { byColumn } from '../access/caller'
import { reference } from '../lookup'
import { noteRest } from '../note-rest'
import type { Session } from '../session'
import { checkOut, present, runToEnd } from './finish'
import { listText, summaryText } from './text'

const routeOf = (id: string): string => apiPath`/sweeps/${reference(id)}`

export async function listSweeps(session: Session, query: { limit: number; offset: number }): Promise<void> {
  const list = await (await session.api()).get<SweepList>('/sweeps', { query })
  const by = await byColumn(session, list.sweeps)
  session.terminal.result(list, () => listText(list, by))
  noteRest(session, 'sweeps', query.offset, list.sweeps.length, list.total)
}

export async function showSweep(session: Session, id: string, out: string | undefined): Promise<void> {
  if (out !== undefined) checkOut(out)
  await present(session, await (await session.api()).get<SweepView>(routeOf(id)), out)
}

export async function resumeSweep(session: Session, id: string, out: string | undefined): Promise<void> {
  if (out !== undefined) checkOut(out)
  const api = await session.api()
  await runToEnd(session, () => api.post<SweepView>(`${routeOf(id)}/resume`), out)
}

export async function cancelSweep(session: Session, id: string): Promise<void> {
  const api = await session.api()
  const sweep = await session.showing('Cancelling', api.post<SweepView>(`${routeOf(id)}/cancel`))
  session.terminal.result(sweep, () => summaryText(sweep, undefined))
}
