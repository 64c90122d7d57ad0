import type { Command } from 'commander'
import type { ReplayOptions } from '../calculations/replay'
import { reference } from '../lookup'
import type { Session } from '../session'

const JOB_OR_RUN = 'the id of a job or a workflow run'

/** What is done with a job once it has ended. */
export function addNote(program: Command, session: Session): void {
  program
    .command('note')
    .description('write the calculation note of a job or a workflow run')
    .argument('<job>', JOB_OR_RUN, reference)
    .requiredOption('--out <file>', 'a .html file, to print on A4, or a .md file')
    .action(async (id: string, { out }: { out: string }) => {
      await (await import('../calculations/note')).saveNote(session, id, out)
    })
  program
    .command('replay')
    .description('run a job or a workflow run again, and show what changed')
    .argument('<job>', JOB_OR_RUN, reference)
    .option('--version <version>', 'on this version, or "latest", instead of its own')
    .option('--check', 'exit with 1 when the outputs differ')
    .action(async (id: string, options: ReplayOptions) => {
      await (await import('../calculations/replay')).replay(session, id, options)
    })
  program
    .command('compare')
    .description('show two jobs or workflow runs side by side')
    .argument('<a>', JOB_OR_RUN, reference)
    .argument('<b>', 'another', reference)
    .option('--check', 'exit with 1 when the outputs differ')
    .action(async (a: string, b: string, { check }: ReplayOptions) => {
      await (await import('../calculations/compare')).compare(session, a, b, check)
    })
  program
    .command('save-test')
    .description("save a job as a test case in its package's folder")
    .argument('<job>', 'the id of the job', reference)
    .argument('[folder]', "the package's folder", '.')
    .option('--name <name>', 'of the case and its file')
    .action(async (id: string, folder: string, { name }: { name?: string }) => {
      await (await import('../calculations/save-test')).saveTest(session, id, folder, name)
    })
}
