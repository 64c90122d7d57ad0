import { type Command, InvalidArgumentError } from 'commander'
import type { DiskUseView, PruneView } from '../../api/schemas/keeping'
import { pruneEffects, sparedText } from '../../client/storage-text'
import { formatBytes } from '../../model/byte-size'
import { DISK_KINDS, PACKAGE_KINDS } from '../../model/disk-kinds'
import { confirm } from '../confirm'
import { indent, localTime, paragraphs, table } from '../layout'
import { printableLine } from '../printable'
import type { Session } from '../session'

interface PruneOptions {
  olderThan: string
  package?: string
  dryRun?: boolean
  yes?: boolean
}

function days(text: string): string {
  const number = /^(\d{1,5}(?:\.\d+)?) ?(d|days?)?$/i.exec(text.trim())?.[1]
  if (number === undefined) throw new InvalidArgumentError('Give a number of days, such as 90.')
  return number
}

export function addDisk(program: Command, session: Session): void {
  program
    .command('disk')
    .description('show what takes room, by kind and by package')
    .action(async () => {
      const use = await session.showing('Measuring', (await session.api()).get<DiskUseView>('/storage'))
      session.terminal.result(use, () => diskText(use))
    })
  program
    .command('prune')
    .description('delete old results that have no star, label, tag or tracking')
    .option('--older-than <days>', 'how long ago they must have ended', days, '30')
    .option('--package <name>', "only this package's")
    .option('--dry-run', 'list the effects, and delete nothing')
    .option('-y, --yes', 'do not ask')
    .action((options: PruneOptions) => prune(session, options))
}

function diskText({ home, total, free, kinds, packages }: DiskUseView): string {
  const columns = Object.entries(PACKAGE_KINDS) as [keyof typeof PACKAGE_KINDS, string][]
  const rows = packages.map(({ name, jobs, bytes, total: all }) => [
    name,
    String(jobs),
    ...[...columns.map(([kind]) => bytes[kind]), all].map(formatBytes),
  ])
  return paragraphs(
    `${printableLine(home)} holds ${formatBytes(total)}. Its disk has ${formatBytes(free)} free.`,
    table(kinds.flatMap(({ kind, bytes }) => (bytes > 0 ? [[DISK_KINDS[kind], formatBytes(bytes)]] : []))),
    rows.length > 0 &&
      table([['PACKAGE', 'JOBS', ...columns.map(([, title]) => title.toUpperCase()), 'TOTAL'], ...rows]),
  )
}

function pruneText(heading: string, view: PruneView): string {
  const effects = pruneEffects(view)
  const nothing = `There is nothing to prune from before ${localTime(view.before)}.`
  return [effects.length > 0 ? `${heading}\n${indent(effects.join('\n'))}` : nothing, sparedText(view)]
    .join('\n')
    .trim()
}

async function prune(
  session: Session,
  { olderThan, package: pkg, dryRun, yes }: PruneOptions,
): Promise<void> {
  const api = await session.api()
  const query = { older_than_days: olderThan, package: pkg }
  const plan = await session.showing('Looking', api.get<PruneView>('/storage/prune', { query }))
  const planned = pruneText(`Pruning what ended before ${localTime(plan.before)} deletes, for good:`, plan)
  if (dryRun || pruneEffects(plan).length === 0) return session.terminal.result(plan, planned)
  if (!yes) await confirm(session, `${planned}\nThis cannot be undone.`, 'Prune?', 'Nothing was deleted.')
  const body = { before: plan.before, package: pkg }
  const done = await session.showing('Pruning', api.post<PruneView>('/storage/prune', { body }))
  session.terminal.result(done, pruneText('Deleted:', done))
}
