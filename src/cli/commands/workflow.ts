import { type Command, Option } from 'commander'
import { addVisibility, OWNER_OPTION } from '../access/visibility'
import { LARGEST_PAGE, reference } from '../lookup'
import { wholeNumber } from '../options'
import type { RunOptions } from '../run/run-job'
import type { Session } from '../session'
import type { ExportOptions } from '../workflow/files'
import type { RunFilters } from '../workflow/lists'

const TARGET = ['<target>', 'a workflow file, or a saved slug[@version]'] as const
const RUN = ['<run>', 'the id of the run', reference] as const
const OUT = ['--out <dir>', "save each node's output files in a folder within this one"] as const
const STATUSES = ['pending', 'running', 'completed', 'failed', 'cancelled']

const files = () => import('../workflow/files')
const lists = () => import('../workflow/lists')
const runs = () => import('../workflow/runs')

export function addWorkflow(program: Command, session: Session): void {
  const workflow = program.command('workflow').description('import, check and run graphs of functions')

  workflow
    .command('import')
    .description('save a workflow file as the next version of its workflow')
    .argument('<file>', 'a workflow file; - is standard input')
    .option(...OWNER_OPTION)
    .action(async (path: string, { owner }: { owner?: string }) =>
      (await files()).importWorkflow(session, path, owner),
    )

  addVisibility(workflow, session, 'workflows')

  workflow
    .command('export')
    .description('print a saved workflow as a file')
    .argument('<slug>', 'a saved slug[@version]', reference)
    .option('--out <file>', 'write it to this file')
    .option('--no-positions', 'leave out where the nodes stand in the editor')
    .action(async (slug: string, options: ExportOptions) =>
      (await files()).exportWorkflow(session, slug, options),
    )

  workflow
    .command('validate')
    .description("check a workflow's wiring, types and units")
    .argument(...TARGET)
    .action(async (target: string) => (await files()).validateWorkflow(session, target))

  workflow
    .command('run')
    .description('run a workflow')
    .usage('<target> [name=value...] [options]')
    .argument(...TARGET)
    .argument('[inputs...]', 'd="12 mm", bolt.d=0.012, mesh=@part.med')
    .option('--input <file>', 'read inputs from a JSON or YAML file; - is standard input')
    .option(...OUT)
    .action(async (target: string, words: string[], options: RunOptions) =>
      (await runs()).runWorkflow(session, target, words, options),
    )

  workflow
    .command('list')
    .description('list the saved workflows')
    .option('--all', 'also the archived ones')
    .action(async (options: { all?: boolean }) => (await lists()).listWorkflows(session, options))

  workflow
    .command('runs')
    .description('list runs, newest first')
    .argument('[slug]', 'only those of this workflow', reference)
    .addOption(new Option('--status <status>', 'only those with this status').choices(STATUSES))
    .option('--limit <count>', 'how many', wholeNumber(1, LARGEST_PAGE), 20)
    .option('--offset <count>', 'skip this many', wholeNumber(0, 1_000_000_000), 0)
    .action(async (slug: string | undefined, filters: RunFilters) =>
      (await lists()).listRuns(session, slug, filters),
    )

  workflow
    .command('show')
    .description("print a run's inputs, nodes and outputs")
    .argument(...RUN)
    .option(...OUT)
    .action(async (id: string, options: RunOptions) => (await runs()).showRun(session, id, options))

  workflow
    .command('cancel')
    .description('stop a run')
    .argument(...RUN)
    .action(async (id: string) => (await runs()).cancelRun(session, id))

  workflow
    .command('resume')
    .description('run what a failed or cancelled run left undone')
    .argument(...RUN)
    .option(...OUT)
    .action(async (id: string, options: RunOptions) => (await runs()).resumeRun(session, id, options))
}
