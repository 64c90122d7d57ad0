import type { App, AppLogEntry } from '../../api/schemas/apps'
import { apiPath } from '../../client/api-client'
import { EXIT, Failure } from '../failure'
import { localTime } from '../layout'
import type { Session } from '../session'
import { NO_SERVER } from './app-text'

export interface LogOptions {
  follow?: boolean
  date?: string
}

export async function showLogs(session: Session, name: string, { follow, date }: LogOptions): Promise<void> {
  const { terminal } = session
  if (follow && (date !== undefined || terminal.wantsJson)) {
    throw new Failure(EXIT.wrongCall, '--follow has no end, so it goes with neither --date nor --json.')
  }
  const api = await session.api()
  function print({ time, kind, text }: AppLogEntry): void {
    const stamp = localTime(new Date(time).toISOString())
    terminal.jobLog(`${stamp}  ${kind === 'host' ? '[toolcrib] ' : ''}${text}\n`, 'stdout')
  }
  if (follow && (await api.get<App>(apiPath`/apps/${name}`)).url !== null) {
    for await (const { data } of api.events<{ event: string; data: AppLogEntry }>(
      apiPath`/apps/${name}/logs/stream`,
    ))
      print(data)
    throw new Failure(
      EXIT.failed,
      `The server has ended the stream. "toolcrib app logs ${name}" may tell why.`,
    )
  }
  const entries = await api.get<AppLogEntry[]>(apiPath`/apps/${name}/logs`, { query: { date } })
  if (terminal.wantsJson) terminal.result(entries, '')
  else entries.forEach(print)
  if (follow) terminal.note(`${NO_SERVER}, so there is nothing to follow.`)
}
