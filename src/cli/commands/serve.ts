import { resolve } from 'node:path'
import type { Command } from 'commander'
import { messageOf } from '../../model/refusal'
import { whenAborted } from '../interrupt'
import { repeated, wholeNumber } from '../options'
import { printableText } from '../printable'
import type { Session } from '../session'

interface ServeOptions {
  port: number
  host: string
  tools?: string[]
  examples: boolean
  work: boolean
  team?: boolean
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
    .action((options: ServeOptions) => serve(session, options))
}

async function serve(session: Session, { tools = [], ...options }: ServeOptions): Promise<void> {
  const { terminal } = session
  const [{ startServer }, { readSettings }, { ensureDashboard }] = await Promise.all([
    import('../../api/server'),
    import('../../engine/settings'),
    import('../dashboard-build'),
  ])
  const { home } = readSettings()
  const onNotice = (text: string): void => terminal.note(printableText(text))
  // The API does not wait for the build, and works without it.
  const dashboard = ensureDashboard(home)
  dashboard.catch((error: unknown) => onNotice(`The dashboard is not available: ${messageOf(error)}`))

  const folders = tools.map((folder) => resolve(folder))
  const server = await session.showing(
    'Starting',
    startServer({ ...options, tools: folders, dashboard, onNotice }),
  )
  session.takeOverInterrupts()
  const { url, setupUrl } = server
  const setup = setupUrl ? `\nCreate the administrator with this link, which works once: ${setupUrl}` : ''
  terminal.result(
    { url, home, ...(options.team && { setup_url: setupUrl }) },
    `Toolcrib is ready at ${url}${setup}`,
  )
  await whenAborted(session.interrupted)
  await server.stop()
}
