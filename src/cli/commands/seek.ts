import type { Command } from 'commander'
import { repeated } from '../options'
import type { SeekOptions } from '../seek/seek'
import type { Session } from '../session'

export function addSeek(program: Command, session: Session): void {
  program
    .command('seek')
    .description('find the value of one input at which an output meets a goal')
    .usage('<target> [function] [name=value...] --vary <range> --goal <goal> [options]')
    .argument('<target>', 'a folder, a zip, a deployed name[@version], or a workflow or its file')
    .argument('[inputs...]', 'the function, unless it is the only one; then the other inputs')
    .requiredOption(
      '--vary <range>',
      'd="8 mm..24 mm", d="8 mm, 10 mm", or a name alone for its own choices',
      repeated,
    )
    .requiredOption(
      '--goal <goal>',
      '"stress <= 200 MPa", "gap = 2 mm +- 0.01", or a yes-or-no output',
      repeated,
    )
    .option('--largest', 'find the largest such value, and not the smallest')
    .option('--input <file>', 'read the other inputs from a JSON or YAML file')
    .option('--workflow', 'the target is a workflow, though a package has its name too')
    .action(async (target: string, words: string[], options: SeekOptions) => {
      await (await import('../seek/seek')).seek(session, target, words, options)
    })
}
