import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Refusal } from '../../model/refusal'
import { didYouMean } from '../../model/suggest'
import { excerpt, quote } from '../../model/wording'
import type { Draft } from '../draft'
import { asking, type CommandSource, type ImportContext, type Importer } from '../importer'
import { ANNOTATION_NAMES, Identifiers, moduleCode } from '../wrapper-code'
import { locate } from './locate'
import { type Help, readHelp } from './read-help'
import { chooseFlags, wrap } from './wrap'

const HELP_SECONDS = 10

/** A program that knows none of these mostly complains, and prints its usage with that. */
const askForHelp = (program: string): string => `import os
import subprocess

import cli

def ask(words: list[str], flag: str):
    try:
        ended = subprocess.run(
            [*${program}, *words, flag],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            cwd="scratch",
            env={**os.environ, "COLUMNS": "200", "NO_COLOR": "1"},
            timeout=${HELP_SECONDS},
        )
    except subprocess.TimeoutExpired:
        raise RuntimeError("It had not ended after ${HELP_SECONDS} s.") from None
    return {"text": ended.stdout[:200_000].decode(errors="replace")}
`

async function helpOf(probe: Draft, command: string[], { run }: ImportContext): Promise<Help> {
  let said = ''
  for (const flag of ['--help', '-h', '-help']) {
    const trial = await run(probe, 'ask', { words: command.slice(1), flag })
    if (trial.status === 'refused') throw Refusal.ofProblems(trial.problems)
    const text = trial.status === 'completed' ? String(trial.outputs.text) : trial.error.error
    const help =
      trial.status === 'completed' &&
      !text.includes('Traceback (most recent') &&
      readHelp(text, command.length)
    if (help) return help
    said ||= text.trim()
    if (trial.status !== 'completed') break
  }
  const missing = /No module named '(\w+)/.exec(said)?.[1]
  const advice = missing
    ? `It needs the Python module ${missing}: name its library with --with.`
    : 'A job sees only /usr and the package, and has no network. Start from "toolcrib new", or use a container.'
  const answer = said ? `It said: ${said.slice(-500).toWellFormed()}\n` : 'It said nothing. '
  throw new Refusal(
    'invalid',
    `"${command.join(' ')}" gave no usage for --help or -h in the sandbox. ${answer}${advice}`,
  )
}

/** The commands to wrap: the one given, or those of its subcommands that are chosen. */
async function commandsOf(
  probe: Draft,
  command: string[],
  entries: string[],
  context: ImportContext,
): Promise<{ command: string[]; help: Help }[]> {
  const help = await helpOf(probe, command, context)
  const { subcommands } = help
  if (entries.length === 0 && subcommands.length === 0) return [{ command, help }]
  const shown = command.join(' ')
  if (entries.length === 0) {
    // An answer is read from the command that the user gave, so it repeats the subcommands on the way here.
    const before = command.slice(probe.name.split(' ').length)
    const choices = subcommands.map(({ value, label }) => ({
      value: [...before, value].join(' '),
      label: excerpt(label),
    }))
    throw asking({
      option: 'entry',
      text: `Which commands of ${shown} should become functions?`,
      choices,
      multiple: true,
    })
  }
  const found = []
  for (const entry of new Set(entries)) {
    const words = entry.trim().split(/\s+/)
    const names = subcommands.map(({ value }) => value)
    if (!names.includes(words[0] as string))
      throw new Refusal(
        'invalid',
        `The help of ${shown} lists no command ${quote(entry)}.${didYouMean(entry, names)}`,
      )
    found.push(...(await commandsOf(probe, [...command, ...words], [], context)))
  }
  return found
}

export const programImporter: Importer<CommandSource> = {
  async convert({ command }, context) {
    const { entry = [], inputs, requirements = [] } = context.options
    const [name = '', ...words] = command
    const stray = words.find((word) => !/^\w[\w.:-]*$/.test(word))
    if (stray !== undefined)
      throw new Refusal(
        'invalid',
        `${quote(stray)} is not a subcommand. Give only the program and its subcommand, and choose flags with --inputs.`,
      )
    const { code, copies, libraries, note } = await locate(name, requirements.length > 0, context.limits)
    const support: [string, string] = ['cli.py', readFileSync(join(import.meta.dir, 'cli.py'), 'utf8')]
    const stated = requirements.map((line) => /^[\w.-]*/.exec(line)?.[0].toLowerCase())
    const unstated = libraries.filter((library) => !stated.includes(library.toLowerCase()))
    const base = { name: command.join(' '), copies, requirements: [...requirements, ...unstated] }
    const probe: Draft = {
      ...base,
      functions: [{ name: 'ask', handler: 'probe:ask' }],
      files: new Map([support, ['probe.py', askForHelp(code)]]),
    }
    const commands = await commandsOf(probe, command, entry, context)
    const flags = chooseFlags(
      commands.map(({ help }) => help),
      inputs,
    )
    const names = new Identifiers(['cli', 'PROGRAM', ...ANNOTATION_NAMES])
    const all = commands.map(({ command: [, ...subcommands], help }, index) =>
      wrap(
        names.take(subcommands.join(' ') || name.replace(/\.(py|sh|pl)$/, '')),
        subcommands,
        help,
        flags[index] ?? [],
      ),
    )
    const about = `Runs ${base.name}.`
    const module = moduleCode(
      about,
      `import cli\n\nPROGRAM = ${code}`,
      all.map(({ code }) => code),
    )
    return {
      ...base,
      description: about,
      functions: all.map(({ fn }) => fn),
      files: new Map([['commands.py', module], support]),
      notes: [
        note,
        'Only its help was run, and the types of the inputs are read from that. Check them in mecapy.yml, add units, and add a test case.',
      ],
    }
  },
}
