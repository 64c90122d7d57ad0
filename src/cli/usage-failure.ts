import type { Command, CommanderError } from 'commander'
import { EXIT, Failure } from './failure'

/** The command, or subcommand, that the first words name. */
function commandNamed(parent: Command, [word, ...rest]: string[]): Command {
  const child = parent.commands.find((command) => command.name() === word)
  return child ? commandNamed(child, rest) : parent
}

function adviceOn({ code, message }: CommanderError, command: Command): string[] {
  if (code === 'commander.unknownOption' && command.usage().includes('name=value'))
    return ['An input is written name=value, with no dashes.']
  if (code !== 'commander.missingArgument') return []
  const wanted = command.registeredArguments.find((one) => message.includes(`'${one.name()}'`))?.description
  return wanted?.startsWith('a folder') ? [`Give ${wanted}. Write . for the folder that you are in.`] : []
}

/** The parser's error as sentences, with advice on the slips that newcomers make. */
export function usageFailure(error: CommanderError, program: Command, args: string[]): Failure {
  if (error.code === 'commander.help') return new Failure(EXIT.wrongCall, 'Name one of the commands.')
  const [cause = '', ...hints] = error.message.replace(/^error: /, '').split('\n')
  const sentence = cause.replace(/^./, (letter) => letter.toUpperCase()).replace(/\.?$/, '.')
  const words = args.filter((word) => !word.startsWith('-'))
  const advice = hints.length > 0 ? hints : adviceOn(error, commandNamed(program, words))
  return new Failure(EXIT.wrongCall, [sentence, ...advice, 'Add --help to see the usage.'].join(' '))
}
