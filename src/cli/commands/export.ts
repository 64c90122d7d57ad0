import { extname, resolve } from 'node:path'
import { type Command, InvalidArgumentError } from 'commander'
import type { ExportFolderList, ExportFolderView, Sent } from '../../api/schemas/keeping'
import { apiPath } from '../../client/api-client'
import { formatBytes } from '../../model/byte-size'
import { asExportFormat, EXPORT_FORMATS, type ExportFormat } from '../../model/exports/formats'
import { listed } from '../../model/wording'
import { EXIT, Failure } from '../failure'
import { saveReply } from '../keeping/save-reply'
import { table } from '../layout'
import { printableLine } from '../printable'
import type { Session } from '../session'

interface Destination {
  out?: string
  to?: string
  force?: boolean
}

type ZipOptions = Destination & { starred?: boolean; tag?: string; package?: string }

const FORMATS = listed(EXPORT_FORMATS, 'or')

function exportFormat(text: string): ExportFormat {
  const format = asExportFormat(text)
  if (!format) throw new InvalidArgumentError(`Use ${FORMATS}.`)
  return format
}

const withDestination = (command: Command): Command =>
  command
    .option('-o, --out <path>', 'the file or folder to write to (default: this folder)')
    .option('--to <name>', 'send it to an export folder instead')
    .option('--force', 'replace the file if it exists')

export function addExport(program: Command, session: Session): void {
  const command = program
    .command('export')
    .description('save an output as a table or picture, or jobs as a zip')
  withDestination(command.command('zip', { isDefault: true }))
    .description('jobs or workflow runs, each with its inputs, outputs, note and files; sweeps as CSV')
    .argument('[ids...]', 'the jobs, runs or sweeps')
    .option('--starred', 'all that have a star')
    .option('--tag <tag>', 'all that have this tag')
    .option('--package <name>', "all of this package's jobs and sweeps")
    .action((ids: string[], { out, to, force, ...filter }: ZipOptions) =>
      deliver(session, { out, to, force }, { ids, ...filter }, '/exports', {
        ids: ids.join() || undefined,
        ...filter,
      }),
    )
  withDestination(command.command('output'))
    .description(`one output as ${FORMATS}`)
    .argument('<id>', 'the job or workflow run')
    .argument('<name>', 'the output; of a run, node.port')
    .option('--format <format>', "default: by the name given to --out, else the output's own", exportFormat)
    .action((id: string, output: string, options: Destination & { format?: ExportFormat }) => {
      const format = options.format ?? asExportFormat(extname(options.out ?? '').slice(1))
      return deliver(
        session,
        options,
        { ids: [id], output, format },
        apiPath`/jobs/${id}/exports/${output}`,
        { format },
      )
    })
  const desktop = (): Promise<typeof import('../keeping/to-desktop')> => import('../keeping/to-desktop')
  command
    .command('copy')
    .description('put one output on the clipboard, as text')
    .argument('<id>', 'the job or workflow run')
    .argument('<name>', 'the output; of a run, node.port')
    .option('--format <format>', "default: the output's own", exportFormat)
    .action(async (id, output, { format }) => (await desktop()).copyOutput(session, id, output, format))
  command
    .command('open')
    .description("save a job's files in a folder and, on a terminal, show it in the file manager")
    .argument('<job>', 'the id of the job')
    .option('-o, --out <dir>', 'the folder (default: a new temporary one)')
    .action(async (id, { out }) => (await desktop()).openFiles(session, id, out))
  addFolders(command.command('folder').description('name folders to send exports to'), session)
}

/** `body` says what to send to an export folder, and `path` with `query` downloads the same. */
async function deliver(
  session: Session,
  { out, to, force }: Destination,
  body: object,
  path: string,
  query: Record<string, string | boolean | undefined>,
): Promise<void> {
  if (to !== undefined && out !== undefined)
    throw new Failure(EXIT.wrongCall, 'Give --out or --to, not both.')
  const api = await session.api()
  if (to !== undefined) {
    const sent = await session.showing(
      'Exporting',
      api.post<Sent>(apiPath`/export-folders/${to}/send`, { body }),
    )
    return session.terminal.result(sent, `Wrote ${printableLine(sent.path)}.`)
  }
  const reply = await api.send('GET', path, { query })
  const saved = await session.showing('Exporting', saveReply(reply, { to: out ?? '.', force }))
  session.terminal.result(saved, `Wrote ${printableLine(saved.path)} (${formatBytes(saved.size_bytes)}).`)
}

function addFolders(folder: Command, session: Session): void {
  folder
    .command('list', { isDefault: true })
    .description('list the export folders')
    .action(async () => {
      const list = await (await session.api()).get<ExportFolderList>('/export-folders')
      const rows = list.folders.map(({ name, format, path }) => [name, format ?? '', path])
      const text =
        rows.length > 0 ? table([['NAME', 'FORMAT', 'PATH'], ...rows], 200) : 'There are no export folders.'
      session.terminal.result(list, text)
    })
  folder
    .command('add')
    .description("name a folder on the server's disk, or change one")
    .argument('<name>', 'what --to calls it')
    .argument('<path>', 'the folder')
    .option('--format <format>', `for the outputs that it suits: ${FORMATS}`, exportFormat)
    .action(async (name: string, path: string, { format }: { format?: ExportFormat }) => {
      const body = { path: resolve(path), format }
      const added = await (await session.api()).json<ExportFolderView>(
        'PUT',
        apiPath`/export-folders/${name}`,
        { body },
      )
      session.terminal.result(added, printableLine(`--to ${added.name} now writes to ${added.path}.`))
    })
  folder
    .command('remove')
    .description('forget an export folder; its files stay')
    .argument('<name>', 'the export folder')
    .action(async (name: string) => {
      const removed = await (await session.api()).json<ExportFolderView>(
        'DELETE',
        apiPath`/export-folders/${name}`,
      )
      session.terminal.result(
        removed,
        printableLine(`Forgot ${removed.name}. The files in ${removed.path} stay.`),
      )
    })
}
