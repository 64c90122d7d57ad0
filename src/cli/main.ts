import { CommanderError } from 'commander'
import { ApiError } from '../client/api-client'
import { noteIfStranger } from './access/caller'
import { EXIT, Failure, failureText, systemReason, toFailure } from './failure'
import { createProgram } from './program'
import { Session } from './session'
import { Terminal } from './terminal'

// The launcher starts Bun away from the user's folder, and names that first.
const [workingFolder = '.', ...args] = process.argv.slice(2)
// Read ahead of the parser, whose own errors must come as JSON too.
const optionsEnd = args.includes('--') ? args.indexOf('--') : args.length
const terminal = new Terminal(args.slice(0, optionsEnd).includes('--json'))
const session = new Session(terminal)

async function runCommand(): Promise<void> {
  process.chdir(workingFolder)
  await createProgram(session, args).parseAsync(args, { from: 'user' })
}

function usageFailure({ code, message }: CommanderError): Failure {
  if (code === 'commander.help') return new Failure(EXIT.wrongCall, 'Name one of the commands.')
  const [cause = '', ...hints] = message.replace(/^error: /, '').split('\n')
  const sentence = cause.replace(/^./, (letter) => letter.toUpperCase()).replace(/\.?$/, '.')
  return new Failure(EXIT.wrongCall, [sentence, ...hints, 'Add --help to see the usage.'].join(' '))
}

function report(error: unknown): void {
  if (error instanceof CommanderError && error.exitCode === 0) return
  const { detail, exitCode } = error instanceof CommanderError ? usageFailure(error) : toFailure(error)
  session.exitCode = exitCode
  if (session.onFailure) {
    session.onFailure(failureText(detail), exitCode === EXIT.failed ? (error as Error)?.stack : undefined)
    return
  }
  terminal.note(failureText(detail))
  terminal.result({ detail }, '')
}

async function reportAndExplain(error: unknown): Promise<void> {
  report(error)
  if (error instanceof ApiError && error.status === 404) await noteIfStranger(session)
}

async function main(): Promise<never> {
  const crashed = new Promise<never>((_, reject) => {
    process.on('uncaughtException', reject).on('unhandledRejection', reject)
  })
  await Promise.race([session.unlessInterrupted(runCommand()), crashed]).catch(reportAndExplain)
  await session.close().catch(report)
  await terminal.flush()
  if (terminal.writeError) {
    report(new Failure(EXIT.failed, `The output is incomplete: ${systemReason(terminal.writeError)}.`))
    await terminal.flush()
  }
  process.exit(session.exitCode)
}

// Not awaited, as a bundle of bytecode cannot await at its top level.
void main()
