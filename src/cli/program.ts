import { Command } from 'commander'
import { description, version } from '../../package.json'
import { addApp } from './commands/app'
import { addArchive } from './commands/archive'
import { addBackup } from './commands/backup'
import { addCancel } from './commands/cancel'
import { addData } from './commands/data'
import { addDatabase } from './commands/database'
import { addDeploy } from './commands/deploy'
import { addDisk } from './commands/disk'
import { addDoctor } from './commands/doctor'
import { addExport } from './commands/export'
import { addImages } from './commands/images'
import { addImport } from './commands/import'
import { addJobs } from './commands/jobs'
import { addLibrary } from './commands/library'
import { addList } from './commands/list'
import { addLogs } from './commands/logs'
import { addMcp } from './commands/mcp'
import { addNew } from './commands/new'
import { addNote } from './commands/note'
import { addPackage, addStatus } from './commands/package'
import { addRemove } from './commands/remove'
import { addRun } from './commands/run'
import { addSchedule } from './commands/schedule'
import { addSecret } from './commands/secret'
import { addSeek } from './commands/seek'
import { addServe } from './commands/serve'
import { addShare } from './commands/share'
import { addShow } from './commands/show'
import { addSkills } from './commands/skills'
import { addSweep } from './commands/sweep'
import { addToken } from './commands/token'
import { addValidate } from './commands/validate'
import { addWorker } from './commands/worker'
import { addWorkflow } from './commands/workflow'
import { addYank } from './commands/yank'
import { FULL_HELP, shortHelp } from './help'
import type { Session } from './session'

/** Under the headings that the help gives them. */
const FIRST_COMMANDS = {
  'Start:': [addServe, addNew, addImport, addValidate, addRun, addDeploy],
  'Studies:': [addWorkflow, addSweep, addSeek, addSchedule],
}

/** `--help` only names these. */
const MORE_COMMANDS = {
  'Results:': [addJobs, addLogs, addCancel, addNote, addExport, addLibrary],
  'Packages:': [
    addList,
    addShow,
    addShare,
    addSecret,
    addData,
    addPackage,
    addArchive,
    addYank,
    addRemove,
    addApp,
  ],
  'Assistants:': [addMcp, addSkills],
  'Teams:': [addToken, addWorker, addDatabase],
  'Upkeep:': [addStatus, addDoctor, addDisk, addImages, addBackup],
}

/** The command line. Parsing throws a `CommanderError` instead of exiting, and prints no error itself. */
export function createProgram(session: Session, args: string[]): Command {
  const { terminal } = session
  const program = new Command('toolcrib')
    .description(description)
    .option('--json', 'print one JSON value on standard output, and nothing else')
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      writeOut: (text) =>
        terminal.result(text.trim() === version ? { version } : { help: text }, text.trimEnd()),
      writeErr: (text) => terminal.note(text),
      outputError: () => {},
    })
  for (const [heading, adders] of Object.entries({ ...FIRST_COMMANDS, ...MORE_COMMANDS })) {
    program.commandsGroup(heading)
    for (const add of adders) add(program, session)
  }
  const firstWord = args.find((word) => !word.startsWith('-'))
  // Set last, or the commands would inherit it and lose their own subcommands' arguments.
  program
    .helpCommand(true)
    .configureHelp(firstWord === 'help' ? FULL_HELP : shortHelp(program, Object.keys(MORE_COMMANDS)))
  // The program's options are read anywhere on the line, so its --version would hide a command's own.
  const named = program.commands.find((command) => command.name() === firstWord)
  if (!named?.options.some(({ long }) => long === '--version')) program.version(version)
  return program
}
