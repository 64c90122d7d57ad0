import type { Command } from 'commander'
import type { RunOptions } from '../run/run-job'
import type { Session } from '../session'

export function addRun(program: Command, session: Session): void {
  program
    .command('run')
    .description('run a function of a folder or of a deployed package')
    .usage('<target> [function] [name=value...] [options]')
    .argument('<target>', 'a folder, a zip, or a deployed name[@version]')
    .argument(
      '[inputs...]',
      'the function, unless it is the only one; then d="12 mm", bolt.d=0.012, mesh=@part.med',
    )
    .option('--input <file>', 'read inputs from a JSON or YAML file; - is standard input')
    .option('--out <dir>', 'save output files and artifacts in this folder')
    .action(async (target: string, words: string[], options: RunOptions) => {
      const { runJob } = await import('../run/run-job')
      await runJob(session, target, words, options)
    })
}
