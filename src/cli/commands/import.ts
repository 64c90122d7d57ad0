import type { Command } from 'commander'
import type { ImportFlags } from '../import/run-import'
import { repeated } from '../options'
import type { Session } from '../session'

export function addImport(program: Command, session: Session): void {
  program
    .command('import')
    .description('make a package of a script, notebook, workbook, app, API or program')
    .argument('[source]', 'a file, a folder, a zip, or the URL of a file or a git repository')
    .option('--out <folder>', "a new folder for the package; the package's name by default")
    .option('--name <name>', "the package's name; the source's by default")
    .option('--file <path>', 'the file to convert, in a folder, zip or repository')
    .option('--entry <name>', 'a function, subcommand or endpoint to offer; repeat it for more', repeated)
    .option('--inputs <name>', 'a variable, cell or flag that becomes an input; repeat it for more', repeated)
    .option('--outputs <name>', 'a variable or cell that becomes an output; repeat it for more', repeated)
    .option('--with <library>', 'a library that the code needs and does not declare', repeated)
    .option('--command <name>', "wrap a program on the server's PATH, in place of a source")
    .option('--server <url>', "an API's address, where its description gives none")
    .option('--ref <ref>', 'the git branch, tag or commit')
    .option('--env <file>', 'a .env whose secrets the check may use; they are not kept')
    .option('--yes', 'agree to a check that has effects, such as a POST to the real API')
    .action(async (source: string | undefined, flags: ImportFlags) => {
      await (await import('../import/run-import')).runImport(session, source, flags)
    })
}
