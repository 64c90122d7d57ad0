import { type Command, InvalidArgumentError, Option } from 'commander'
import { IF_MISSED } from '../../model/schedules/firing'
import { LARGEST_PAGE, reference } from '../lookup'
import { wholeNumber } from '../options'
import type { AddOptions } from '../schedule/add'
import type { Session } from '../session'

const NAME = ['<name>', 'the schedule, or APP:JOB', reference] as const
const RUN_NOW = 'run it now, and wait for its end'

const actions = () => import('../schedule/actions')

function addHistory(
  parent: Command,
  session: Session,
  argument: readonly [string, string, typeof reference],
): void {
  parent
    .command('history')
    .description('list its runs, newest first')
    .argument(...argument)
    .option('--limit <count>', 'how many', wholeNumber(1, LARGEST_PAGE), 20)
    .action(async (name: string, { limit }: { limit: number }) =>
      (await actions()).showHistory(session, name, limit),
    )
}

export function addSchedule(program: Command, session: Session): void {
  const schedule = program.command('schedule').description('run functions and workflows at set times')

  schedule
    .command('add')
    .description('make a schedule; its inputs are checked now')
    .usage('<target> [function] [name=value...] --cron <expression> [options]')
    .argument('<target>', 'a deployed name, which follows the newest version, or name@version', reference)
    .argument('[inputs...]', 'the function, unless it is the only one; then inputs as for "run"')
    .requiredOption('--cron <expression>', 'minute, hour, day, month and weekday, as in "30 6 * * MON-FRI"')
    .option('--tz <zone>', "a time zone such as Europe/Paris; by default this machine's")
    .option('--workflow', 'the target is a saved workflow')
    .option('--name <name>', "by default the target's")
    .addOption(
      new Option('--if-missed <action>', 'after the server was down: run once, or skip')
        .choices(IF_MISSED)
        .default('run'),
    )
    .option('--input <file>', 'read inputs from a JSON or YAML file; - is standard input')
    .action(async (target: string, words: string[], options: AddOptions) =>
      (await import('../schedule/add')).addSchedule(session, target, words, options),
    )

  schedule
    .command('list')
    .description('list the schedules')
    .action(async () => (await actions()).listSchedules(session))

  for (const [verb, description] of [
    ['pause', 'stop firing it'],
    ['resume', 'fire it again, from its next time'],
  ] as const) {
    schedule
      .command(verb)
      .description(description)
      .argument(...NAME)
      .action(async (name: string) => (await actions()).pauseOrResume(session, name, verb))
  }

  schedule
    .command('run')
    .description(RUN_NOW)
    .argument(...NAME)
    .action(async (name: string) => (await actions()).runNow(session, name))

  addHistory(schedule, session, NAME)

  schedule
    .command('remove')
    .description('remove it and its history; its jobs and runs stay')
    .argument('<name>', 'the schedule', reference)
    .action(async (name: string) => (await actions()).removeSchedule(session, name))
}

function appAndJob(text: string): string {
  if (/^[^:]+:./.test(text)) return text
  throw new InvalidArgumentError('Name the app and its job, as in notes:backup.')
}

export function addAppCron(app: Command, session: Session): void {
  const cron = app.command('cron').description("list and run apps' cron jobs")
  const job = ['<app:job>', 'the app, and its file in cron/ without .ts', appAndJob] as const

  cron
    .command('list', { isDefault: true })
    .description('list them')
    .argument('[name]', 'only those of this app')
    .action(async (name?: string) => (await actions()).listCronJobs(session, name))

  cron
    .command('run')
    .description(RUN_NOW)
    .argument(...job)
    .action(async (name: string) => (await actions()).runNow(session, name))

  addHistory(cron, session, job)
}
