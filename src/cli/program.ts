import { Command } from 'commander'
import { description, version } from '../../package.json'
import { addServe } from './commands/serve'
import type { Session } from './session'

const COMMANDS = [addServe]

/** The command line. Parsing throws a `CommanderError` instead of exiting, and prints no error itself. */
export function createProgram(session: Session): Command {
  const { terminal } = session
  const program = new Command('toolcrib')
    .description(description)
    .option('--json', 'print one JSON value on standard output, and nothing else')
    .version(version)
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      writeOut: (text) =>
        terminal.result(text.trim() === version ? { version } : { help: text }, text.trimEnd()),
      writeErr: (text) => terminal.note(text),
      outputError: () => {},
    })
  for (const add of COMMANDS) add(program, session)
  return program
}
