import type { AppVariable } from '../../api/schemas/apps'
import { apiPath } from '../../client/api-client'
import { ALL_APPS } from '../../model/environments/app'
import { listed, quote } from '../../model/wording'
import { EXIT, Failure } from '../failure'
import { table } from '../layout'
import { reference } from '../lookup'
import { printableLine } from '../printable'
import type { Session } from '../session'

export interface EnvOptions {
  global?: boolean
  beforeDeploy?: boolean
}

/** Takes the app's name off the front of the words, unless all apps are meant. */
function readTarget(
  words: string[],
  { global }: EnvOptions,
): { path: string; whose: string; rest: string[] } {
  const [name, ...rest] = global ? [ALL_APPS, ...words] : words
  if (name === undefined || name.includes('='))
    throw new Failure(EXIT.wrongCall, 'Name the app first, or give --global.')
  return { path: apiPath`/apps/${reference(name)}/env`, whose: global ? 'all apps' : name, rest }
}

export async function listVariables(session: Session, words: string[], options: EnvOptions): Promise<void> {
  const { path, whose, rest } = readTarget(words, options)
  if (rest.length > 0) throw new Failure(EXIT.wrongCall, 'Name an app or give --global, but not both.')
  const variables = await (await session.api()).get<AppVariable[]>(path)
  if (variables.length === 0) session.terminal.note(printableLine(`No variable is set for ${whose}.`))
  session.terminal.result(variables, table(variables.map(({ key, value }) => [key, value])))
}

export async function setVariables(session: Session, words: string[], options: EnvOptions): Promise<void> {
  const { path, whose, rest } = readTarget(words, options)
  const wrong = rest.length === 0 ? '' : rest.find((word) => !word.includes('='))
  if (wrong !== undefined)
    throw new Failure(
      EXIT.wrongCall,
      `Give each variable as KEY=value${wrong && `, and not as ${quote(wrong)}`}.`,
    )
  const pairs = rest.map((word) => ({
    key: word.slice(0, word.indexOf('=')),
    value: word.slice(word.indexOf('=') + 1),
  }))
  for (const body of pairs)
    await (await session.api()).post(path, { body, query: { create: options.beforeDeploy } })
  const keys = listed(
    pairs.map(({ key }) => key),
    'and',
  )
  session.terminal.result({ ok: true }, printableLine(`Set ${keys} for ${whose}.`))
}

export async function removeVariables(session: Session, words: string[], options: EnvOptions): Promise<void> {
  const { path, whose, rest } = readTarget(words, options)
  if (rest.length === 0) throw new Failure(EXIT.wrongCall, 'Name the variables to remove.')
  for (const key of rest) await (await session.api()).json('DELETE', path + apiPath`/${reference(key)}`)
  session.terminal.result({ ok: true }, printableLine(`Removed ${listed(rest, 'and')} for ${whose}.`))
}
