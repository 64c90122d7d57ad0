import type { Command } from 'commander'
import type { LogOptions } from '../app/logs'
import type { EnvOptions } from '../app/variables'
import { reference } from '../lookup'
import type { Session } from '../session'
import { addAppCron } from './schedule'

const NAME = ['<name>', 'the app', reference] as const
const GLOBAL = ['--global', 'those that all apps share; name no app'] as const

const ACTIONS = {
  start: 'start an app, and wait until it is healthy',
  stop: 'stop an app until it is started by hand',
  restart: 'stop an app and start it again',
}

const controls = () => import('../app/controls')
const variables = () => import('../app/variables')

export function addApp(program: Command, session: Session): void {
  const app = program.command('app').description('look after web apps; "deploy" adds one')

  app
    .command('list')
    .description('list the apps and tools')
    .action(async () => (await controls()).listApps(session))

  for (const [action, description] of Object.entries(ACTIONS)) {
    app
      .command(action)
      .description(description)
      .argument(...NAME)
      .action(async (name: string) => (await controls()).actOnApp(session, name, action))
  }

  app
    .command('logs')
    .description("print an app's last 100 log lines")
    .argument(...NAME)
    .option('-f, --follow', 'go on until Ctrl+C')
    .option('--date <date>', 'print all of one day, given as YYYY-MM-DD')
    .action(async (name: string, options: LogOptions) =>
      (await import('../app/logs')).showLogs(session, name, options),
    )

  app
    .command('open')
    .description("print an app's address and, on a terminal, open it in the browser")
    .argument(...NAME)
    .action(async (name: string) => (await controls()).openApp(session, name))

  app
    .command('rollback')
    .description('serve an earlier version until the next deploy')
    .argument(...NAME)
    .argument('[version]', 'the one before the active one by default; "toolcrib show" lists them')
    .action(async (name: string, version?: string) =>
      (await controls()).actOnApp(session, name, 'rollback', { version }),
    )

  addAppCron(app, session)

  const env = app.command('env').description("list, set and remove an app's variables")

  env
    .command('list', { isDefault: true })
    .description('list them')
    .argument('[name]', 'the app')
    .option(...GLOBAL)
    .action(async (name: string | undefined, options: EnvOptions) =>
      (await variables()).listVariables(session, name ? [name] : [], options),
    )

  env
    .command('set')
    .description('set some, and restart what uses them')
    .usage('<name> KEY=value... [options]')
    .argument('<words...>', 'the app, and then each KEY=value')
    .option(...GLOBAL)
    .option('--before-deploy', 'the app is not deployed yet, and needs them to pass its checks')
    .action(async (words: string[], options: EnvOptions) =>
      (await variables()).setVariables(session, words, options),
    )

  env
    .command('rm')
    .description('remove some')
    .usage('<name> KEY... [options]')
    .argument('<words...>', 'the app, and then each KEY')
    .option(...GLOBAL)
    .action(async (words: string[], options: EnvOptions) =>
      (await variables()).removeVariables(session, words, options),
    )
}
