import { type Command, Option } from 'commander'
import { type Citation, SOURCE_TYPES } from '../../model/citation'
import { addVisibility } from '../access/visibility'
import { wholeNumber } from '../options'
import type { Session } from '../session'

const TARGET = ['<target>', 'a folder, or a deployed package'] as const
const FOLDER = ['<folder>', "the package's folder"] as const
const DRY_RUN = ['--dry-run', 'only show what would change'] as const

type CiteOptions = Omit<Citation, 'reference'> & { file?: string; dryRun?: boolean }

export function addPackage(program: Command, session: Session): void {
  const group = program
    .command('package')
    .description('rename, fork, lint, migrate, cite, revalidate, logs, visibility')
  const checks = (): Promise<typeof import('../package/checks')> => import('../package/checks')
  const editing = (): Promise<typeof import('../package/edit-folder')> => import('../package/edit-folder')
  addVisibility(group, session, 'packages')
  group
    .command('rename')
    .description('give a package another name; it keeps its history, secrets, data and workflows')
    .argument(...TARGET)
    .argument('<name>', 'the new name')
    .option(...DRY_RUN)
    .option('-y, --yes', 'do not ask')
    .action(async (target, name, options) =>
      (await import('../package/rename')).renamePackage(session, target, name, options),
    )
  group
    .command('fork')
    .description('copy a package under a new name, without its secrets and history')
    .argument(...TARGET)
    .argument('<name>', 'the name of the copy')
    .option(
      '--out <dir>',
      "the new folder; by default beside a folder, and a deployed package's copy is deployed",
    )
    .action(async (target, name, { out }) =>
      (await import('../package/fork')).forkPackage(session, target, name, out),
    )
  group
    .command('lint')
    .description('look for keys, unused dependencies, misplaced imports and missing metadata')
    .argument(...TARGET)
    .option('--strict', 'exit with 1 on a warning too')
    .action(async (target, { strict }) => (await checks()).lintPackage(session, target, strict))
  group
    .command('migrate')
    .description("rewrite a manifest in its format's newest form")
    .argument(...FOLDER)
    .option(...DRY_RUN)
    .action(async (folder, { dryRun }) =>
      (await editing()).editFolder(
        session,
        folder,
        { kind: 'migrate' },
        { dryRun, unchanged: 'has the newest form.' },
      ),
    )
  group
    .command('cite')
    .description('record in the manifest where the method, code or data comes from')
    .argument(...FOLDER)
    .argument('<reference>', 'a DOI, a URL, or a title with its edition and clause')
    .addOption(new Option('--type <type>', 'what it is').choices(SOURCE_TYPES).default('paper'))
    .option('--commit <hash>', 'of a repo, which needs one')
    .option('--checksum <sha256>', 'of the document or the data')
    .addOption(new Option('--file <path>', 'take the checksum from this copy of it').conflicts('checksum'))
    .option(...DRY_RUN)
    .action(
      async (folder: string, reference: string, { type, commit, file, dryRun, ...given }: CiteOptions) => {
        const checksum =
          file === undefined
            ? given.checksum
            : await (await import('../data/download')).digestOf(file, 'sha256')
        const edit = { kind: 'cite', citation: { type, reference, commit, checksum } } as const
        await (await editing()).editFolder(session, folder, edit, {
          dryRun,
          unchanged: 'cites that already.',
        })
      },
    )
  group
    .command('revalidate')
    .description('validate every package again, and keep the reports')
    .option('--all', 'archived packages too, and those whose versions are all yanked')
    .action(async ({ all }) => (await checks()).revalidateAll(session, all))
  group
    .command('logs')
    .description("print the end of a package's log: its service's, its app's, or its newest job's")
    .argument('<name>', 'the package')
    .option('-n, --lines <count>', 'how many lines', wholeNumber(1, 100_000), 50)
    .action(async (name, { lines }) => (await import('../package/running')).showLogTail(session, name, lines))
}

export function addStatus(program: Command, session: Session): void {
  program
    .command('status')
    .description('show the server, its jobs, warm services and apps')
    .action(async () => (await import('../package/running')).showStatus(session))
}
