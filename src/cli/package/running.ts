import type { App, AppLogEntry } from '../../api/schemas/apps'
import type { LogTailView, Status } from '../../api/schemas/authoring'
import type { PackageView } from '../../api/schemas/packages'
import { apiPath } from '../../client/api-client'
import { unlessMissing } from '../../client/find-record'
import { counted } from '../../model/wording'
import { paragraphs, table } from '../layout'
import { reference } from '../lookup'
import { printableLine } from '../printable'
import type { Session } from '../session'

function serverText({ url, version, servers }: Status): string {
  if (url) return `Toolcrib ${version} is serving at ${url}.`
  if (!servers) return 'No server is running. "toolcrib serve" starts one.'
  return `This database has ${counted(servers, 'server')}. For its apps and services, name one in TOOLCRIB_URL.`
}

export async function showStatus(session: Session): Promise<void> {
  const status = await (await session.api()).get<Status>('/status')
  const { jobs, warm, apps } = status
  const rows = [
    ...warm.map((tool) => [
      tool.package,
      'service',
      tool.jobs > 0 ? `running ${counted(tool.jobs, 'job')}` : `idle for ${tool.idle_seconds} s`,
      String(tool.port),
      String(tool.pid),
    ]),
    ...apps.map((app) => [app.name, 'app', app.state, String(app.port ?? ''), String(app.pid ?? '')]),
  ]
  session.terminal.result(
    status,
    paragraphs(
      `${printableLine(serverText(status))}\nJobs: ${jobs.running} running, ${jobs.pending} waiting.`,
      rows.length > 0 && table([['PACKAGE', 'KIND', 'STATE', 'PORT', 'PID'], ...rows]),
    ),
  )
}

export async function showLogTail(session: Session, target: string, lines: number): Promise<void> {
  const { terminal } = session
  const api = await session.api()
  const route = apiPath`/packages/${reference(target)}`
  const app = (await unlessMissing(api.get<PackageView>(route)))?.app
  const tail = app
    ? await appTail(session, app, lines)
    : await api.get<LogTailView>(`${route}/logs`, { query: { lines } })
  if (terminal.wantsJson) return terminal.result(tail, '')
  if (tail.source === 'job') terminal.note(`From its newest job, ${tail.job_id}:`)
  if (tail.text) terminal.jobLog(tail.text.replace(/\n?$/, '\n'), 'stdout')
  else terminal.note('It has printed nothing.')
}

async function appTail(session: Session, { name }: App, lines: number): Promise<LogTailView> {
  const entries = await (await session.api()).get<AppLogEntry[]>(apiPath`/apps/${name}/logs`)
  const text = entries.slice(-lines).map((entry) => `${entry.text}\n`)
  return { source: 'process', job_id: null, text: text.join('') }
}
