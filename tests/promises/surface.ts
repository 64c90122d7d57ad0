import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Command } from 'commander'
import { describeApi } from '../../src/api/openapi'
import { ROUTES } from '../../src/api/routes'
import { createProgram } from '../../src/cli/program'
import type { Session } from '../../src/cli/session'
import { writeJson } from '../../src/model/json'

const KIT = join(import.meta.dir, '../../kit')

export interface CommandSurface {
  /** `<needed>`, `[optional]`, and `...` after one that repeats. */
  arguments: string[]
  /** By each spelling: what value it takes, as for an argument, or nothing. */
  flags: Record<string, string>
  /** The flags that must be given. */
  needed: string[]
  /** By flag or by an argument's position. */
  choices: Record<string, string[]>
}

const shape = (isNeeded: boolean, repeats: boolean) => (isNeeded ? '<>' : '[]') + (repeats ? '...' : '')

function describeCommand(command: Command): CommandSurface {
  const found: CommandSurface = { arguments: [], flags: {}, needed: [], choices: {} }
  for (const [position, { required, variadic, argChoices }] of command.registeredArguments.entries()) {
    found.arguments.push(shape(required, variadic))
    if (argChoices) found.choices[position] = argChoices
  }
  for (const { short, long, required, optional, variadic, mandatory, argChoices } of command.options) {
    const spellings = [long, short].filter((flag) => flag !== undefined)
    for (const flag of spellings) found.flags[flag] = required || optional ? shape(required, variadic) : ''
    if (mandatory) found.needed.push(spellings[0] as string)
    if (argChoices) found.choices[spellings[0] as string] = argChoices
  }
  return found
}

export function describeCommands(command: Command, path = command.name()): Record<string, CommandSurface> {
  const below = command.commands.flatMap((child) =>
    [child.name(), ...child.aliases()].map((name) => describeCommands(child, `${path} ${name}`)),
  )
  return Object.assign({ [path]: describeCommand(command) }, ...below)
}

async function kitExports() {
  const found: Record<string, string[]> = {}
  for (const manifest of [...new Bun.Glob('*/package.json').scanSync(KIT)].sort()) {
    const { name, exports } = JSON.parse(readFileSync(join(KIT, manifest), 'utf8'))
    for (const [path, file] of Object.entries<string>(exports)) {
      found[join(name, path)] = Object.keys(await import(join(KIT, manifest, '..', file))).sort()
    }
  }
  return found
}

/** What a program can be written against, by the name of its snapshot. */
export async function currentSurface() {
  return {
    openapi: JSON.parse(writeJson(describeApi(ROUTES))),
    commands: describeCommands(createProgram({} as Session, [])),
    exports: await kitExports(),
  }
}

export type Surface = Awaited<ReturnType<typeof currentSurface>>

export const snapshotPath = (name: string) => join(import.meta.dir, 'released', `${name}.json`)

export function releasedSurface(): Surface {
  const read = (name: string) => JSON.parse(readFileSync(snapshotPath(name), 'utf8'))
  return { openapi: read('openapi'), commands: read('commands'), exports: read('exports') }
}
