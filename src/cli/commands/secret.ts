import type { Command } from 'commander'
import type { SecretList } from '../../api/schemas/secrets'
import { apiPath } from '../../client/api-client'
import { counted } from '../../model/wording'
import { EXIT, Failure } from '../failure'
import { table } from '../layout'
import { printableLine } from '../printable'
import { readHidden } from '../read-hidden'
import type { Session } from '../session'

const BEFORE_DEPLOY = [
  '--before-deploy',
  'the package is not deployed yet, and needs it to pass its checks',
] as const

interface SetOptions {
  beforeDeploy?: boolean
}

export function addSecret(program: Command, session: Session): void {
  const secret = program
    .command('secret')
    .description("set and clear a package's secrets; they are never shown")

  async function put(
    name: string,
    key: string,
    value: string,
    { beforeDeploy }: SetOptions,
  ): Promise<SecretList> {
    const path = apiPath`/packages/${name}/secrets/${key}`
    return (await session.api()).json('PUT', path, { body: { value }, query: { create: beforeDeploy } })
  }

  secret
    .command('list')
    .description('say which are set')
    .argument('<name>', 'the package')
    .action(async (name: string) => {
      const list = await (await session.api()).get<SecretList>(apiPath`/packages/${name}/secrets`)
      const rows = list.secrets.map(({ key, is_set, required, description }) => [
        key,
        is_set ? 'set' : required ? 'NOT SET (required)' : 'not set',
        description,
      ])
      session.terminal.result(list, rows.length > 0 ? table(rows) : printableLine(`${name} has no secrets.`))
    })

  secret
    .command('set')
    .description('set one, typed unseen or piped in')
    .argument('<name>', 'the package')
    .argument('<key>', 'such as API_KEY')
    .option(...BEFORE_DEPLOY)
    .action(async (name: string, key: string, options: SetOptions) => {
      // A wrong name is better found before the value is typed.
      if (!options.beforeDeploy) await (await session.api()).get(apiPath`/packages/${name}/secrets`)
      const value = await readHidden(printableLine(`Value of ${key}: `))
      if (value === '')
        throw new Failure(EXIT.wrongCall, 'No value was given. "toolcrib secret clear" clears a secret.')
      session.terminal.result(
        await put(name, key, value, options),
        printableLine(`${key} is set for ${name}.`),
      )
    })

  secret
    .command('clear')
    .description('clear one')
    .argument('<name>', 'the package')
    .argument('<key>')
    .action(async (name: string, key: string) => {
      const list = await (await session.api()).json('DELETE', apiPath`/packages/${name}/secrets/${key}`)
      session.terminal.result(list, printableLine(`${key} is not set for ${name}.`))
    })

  secret
    .command('import')
    .description('set all that a .env file holds')
    .argument('<name>', 'the package')
    .argument('<file>')
    .option(...BEFORE_DEPLOY)
    .action(async (name: string, file: string, options: SetOptions) => {
      const entries = await readEntries(file)
      let list: SecretList | undefined
      for (const [key, value] of entries) list = await put(name, key, value, options)
      const keys = entries.map(([key]) => key).join(', ')
      session.terminal.result(
        list,
        printableLine(`Set ${counted(entries.length, 'secret')} for ${name}: ${keys}.`),
      )
    })
}

async function readEntries(file: string): Promise<[string, string][]> {
  const [{ readEnvFile }, { textOrRefuse }] = await Promise.all([
    import('../../model/env-file'),
    import('../../model/text'),
  ])
  if (!(await Bun.file(file).exists())) throw new Failure(EXIT.wrongCall, `There is no file "${file}".`)
  const { values, problems } = readEnvFile(
    textOrRefuse(await Bun.file(file).bytes(), file, { isSecret: true }),
  )
  if (problems.length > 0)
    throw new Failure(EXIT.wrongCall, { message: `${file} cannot be read, so nothing was set.`, problems })
  const entries = [...values].filter(([, value]) => value !== '')
  if (entries.length === 0) throw new Failure(EXIT.wrongCall, `${file} holds no values.`)
  return entries
}
