import { type Command, Option } from 'commander'
import { LARGEST_PAGE } from '../lookup'
import { repeated, wholeNumber } from '../options'
import type { Session } from '../session'
import type { SweepOptions } from '../sweep/start'

const OUT = ['--out <file>', 'write inputs and outputs to this .csv, .xlsx or .json file'] as const

export function addSweep(program: Command, session: Session): void {
  program
    .command('sweep')
    .description('run a function or a workflow over a table, or over ranges')
    .usage('<target> [function] [name=value...] (--table <file> | --vary <range>...) --out <file>')
    .argument('<target>', 'a folder, a zip, a deployed name[@version], or a workflow or its file')
    .argument('[inputs...]', 'the function, unless it is the only one; then the inputs that all rows share')
    .option('--table <file>', 'a CSV or XLSX file with a row for each case; - is standard input')
    .option('--vary <range>', 'd="8 mm..24 mm:9" or grade="[8.8, 10.9]"; several make a grid', repeated)
    .option(...OUT)
    .option('--input <file>', 'read the shared inputs from a JSON or YAML file')
    .option('--sheet <name>', 'the sheet of a workbook')
    .addOption(
      new Option('--decimal <mark>', 'the decimal mark of 1,250 and 1.250').choices(['point', 'comma']),
    )
    .option('--encoding <name>', 'of a table that is not UTF-8, UTF-16 or Windows-1252')
    .addOption(
      new Option('--totals <choice>', 'for a last row that is called Total').choices(['skip', 'run']),
    )
    .option('--map <header=input>', 'give a column to an input of another name', repeated)
    .option('--carry <header>', 'carry a column through, whatever its name', repeated)
    .option('--workflow', 'the target is a workflow, though a package has its name too')
    .option('--dry-run', 'show how the columns match and which rows are bad, and run nothing')
    .action(async (target: string, words: string[], options: SweepOptions) => {
      await (await import('../sweep/start')).startSweep(session, target, words, options)
    })

  const later = (): Promise<typeof import('../sweep/later')> => import('../sweep/later')
  const sweeps = program.command('sweeps').description('list, fetch, cancel and resume sweeps')
  sweeps
    .command('list', { isDefault: true })
    .description('list sweeps, newest first')
    .option('--limit <count>', 'how many', wholeNumber(1, LARGEST_PAGE), 20)
    .option('--offset <count>', 'skip this many', wholeNumber(0, 1_000_000_000), 0)
    .action(async (query: { limit: number; offset: number }) => (await later()).listSweeps(session, query))
  sweeps
    .command('show <id>')
    .description('show how far a sweep has come, and fetch its rows')
    .option(...OUT)
    .action(async (id: string, { out }: SweepOptions) => (await later()).showSweep(session, id, out))
  sweeps
    .command('resume <id>')
    .description('run the rows that have not completed')
    .option(...OUT)
    .action(async (id: string, { out }: SweepOptions) => (await later()).resumeSweep(session, id, out))
  sweeps
    .command('cancel <id>')
    .description('stop a sweep, and keep the rows that have ended')
    .action(async (id: string) => (await later()).cancelSweep(session, id))
}
