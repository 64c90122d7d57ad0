import { resolve } from 'node:path'
import type { Command } from 'commander'
import { version } from '../../../package.json'
import { messageOf } from '../../model/refusal'
import { repeated, wholeNumber } from '../options'
import { logOption, openServiceLog, runUntilStopped } from '../service-log'
import type { Session } from '../session'

interface ServeOptions {
  port: number
  host: string
  tools?: string[]
  examples: boolean
  work: boolean
  team?: boolean
  log?: string
}

export function addServe(program: Command, session: Session): void {
  program
    .command('serve')
    .description('serve the dashboard and the API')
    .option('--port <port>', 'the port; 0 takes a free one', wholeNumber(0, 65_535), 7860)
    .option('--host <host>', 'the address to listen on; any but loopback needs --team', '127.0.0.1')
    .option('--tools <dir>', 'serve each folder in <dir> live, and reload it on change', repeated)
    .option('--no-examples', 'do not put the examples into a new home')
    .option('--no-work', 'leave jobs to the workers that share its database')
    .option('--team', 'have people sign in, and keep their work apart')
    .option('--no-team', "serve a team's home with no sign-in")
    .addOption(logOption())
    .action((options: ServeOptions) => serve(session, options))
}

async function serve(session: Session, { tools = [], ...options }: ServeOptions): Promise<void> {
  const { log, onNotice } = await openServiceLog(session, options.log)
  const [{ startServer }, { readSettings }, { ensureDashboard }] = await Promise.all([
    import('../../api/server'),
    import('../../engine/settings'),
    import('../dashboard-build'),
  ])
  const { home } = readSettings()
  // The API does not wait for the build, and works without it.
  const dashboard = ensureDashboard(home)
  dashboard.catch((error: unknown) => onNotice(`The dashboard is not available: ${messageOf(error)}`))

  const folders = tools.map((folder) => resolve(folder))
  const server = await session.showing(
    'Starting',
    startServer({ ...options, tools: folders, dashboard, log, onNotice }),
  )
  session.takeOverInterrupts()
  const { url, setupUrl } = server
  const setup = setupUrl ? `\nCreate the administrator with this link, which works once: ${setupUrl}` : ''
  if (log) log('info', 'started', { role: 'server', version, pid: process.pid, url, home })
  else
    session.terminal.result(
      { url, home, ...(options.team && { setup_url: setupUrl }) },
      `Toolcrib is ready at ${url}${setup}`,
    )
  await runUntilStopped(session, server.stop, log)
}
