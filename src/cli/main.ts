import { CommanderError } from 'commander'
import { ApiError } from '../client/api-client'
import { noteIfStranger } from './access/caller'
import { EXIT, Failure, failureText, systemReason, toFailure } from './failure'
import { createProgram } from './program'
import { Session } from './session'
import { Terminal } from './terminal'
import { usageFailure } from './usage-failure'

// The launcher starts Bun away from the user's folder, and names that first.
const [workingFolder = '.', ...args] = process.argv.slice(2)
// Read ahead of the parser, whose own errors must come as JSON too.
const optionsEnd = args.includes('--') ? args.indexOf('--') : args.length
const terminal = new Terminal(args.slice(0, optionsEnd).includes('--json'))
const session = new Session(terminal)

async function runCommand(): Promise<void> {
  process.chdir(workingFolder)
  const program = createProgram(session, args)
  await program.parseAsync(args, { from: 'user' }).catch((error: unknown) => {
    if (!(error instanceof CommanderError)) throw error
    // The help and the version end the parse in this way too.
    if (error.exitCode !== 0) throw usageFailure(error, program, args)
  })
}

function report(error: unknown): void {
  const { detail, exitCode } = toFailure(error)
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
