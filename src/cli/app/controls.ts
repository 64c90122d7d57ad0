import type { App, AppAction } from '../../api/schemas/apps'
import { ApiError, apiPath } from '../../client/api-client'
import { noteIfStranger } from '../access/caller'
import { listPackages } from '../commands/list'
import { openOnDesktop } from '../desktop'
import { EXIT, Failure } from '../failure'
import { table } from '../layout'
import { printableLine } from '../printable'
import type { Session } from '../session'
import { APP_ELSEWHERE, appOutcome, NO_SERVER } from './app-text'

async function whyNoApps(session: Session): Promise<string> {
  return (await listPackages(session)).some(({ app_elsewhere }) => app_elsewhere)
    ? `No apps here. They run on ${APP_ELSEWHERE}: put its address in TOOLCRIB_URL.`
    : 'No apps. "toolcrib deploy FOLDER" adds one.'
}

export async function listApps(session: Session): Promise<void> {
  const { terminal } = session
  const apps = await (await session.api()).get<App[]>('/apps')
  const isStranger = await noteIfStranger(session)
  if (apps.length === 0 && !isStranger) terminal.note(await whyNoApps(session))
  else if (apps[0]?.url === null) terminal.note(`${NO_SERVER}, so no app is. "toolcrib serve" starts them.`)
  const rows = apps.map(({ name, tool, version, state, stopped_by_hand, url, error }) => [
    name,
    tool ? 'tool' : 'app',
    version ?? '',
    stopped_by_hand && state === 'stopped' ? 'stopped by hand' : state,
    url ?? '',
    error ?? '',
  ])
  terminal.result(
    apps,
    rows.length > 0 ? table([['NAME', 'KIND', 'VERSION', 'STATE', 'ADDRESS'], ...rows]) : '',
  )
}

export async function actOnApp(session: Session, name: string, action: string, body?: object): Promise<void> {
  const request = (await session.api()).post<AppAction>(apiPath`/apps/${name}/${action}`, { body })
  const reply = await session.showing('Waiting for the app', request).catch((error: unknown) => {
    // The call was right, and the app could not do it.
    throw error instanceof ApiError && error.status === 400 ? new Failure(EXIT.failed, error.detail) : error
  })
  session.terminal.result(reply, printableLine(appOutcome(reply.app)))
}

export async function openApp(session: Session, name: string): Promise<void> {
  const { terminal } = session
  const app = await (await session.api()).get<App>(apiPath`/apps/${name}`)
  const { url } = app
  if (app.state !== 'running' || !url?.startsWith('http')) throw new Failure(EXIT.failed, appOutcome(app))
  terminal.result({ url }, printableLine(url))
  openOnDesktop(terminal, url)
}
