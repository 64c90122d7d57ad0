import { changeEnvFile, ENV_KEY, readEnvFile } from '../../model/env-file'
import { ALL_APPS, APP_NAME } from '../../model/environments/app'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'
import type { Engine } from '../engine'
import { checkVariableValue } from '../packages/states'
import { PrivateFile } from '../secrets/private-file'
import type { FoundApp } from './apps'
import { reloadIfBroken } from './controls'

const SET_BY_HOST = ['PORT', 'APPS_DIR', 'TOES_DIR', 'DATA_DIR', 'TOES_URL']

/** `name` is an app's, or stands for all. An app that is not deployed yet may need a variable to pass its checks. */
function fileOf({ runtimes }: Engine, name: string): PrivateFile {
  if (name === ALL_APPS || APP_NAME.test(name)) return new PrivateFile(runtimes.app.folders.variablesOf(name))
  throw new Refusal('not_found', `No app is named ${quote(name)}.`)
}

async function appsFor({ apps }: Engine, name: string): Promise<FoundApp[]> {
  return (await apps.list()).filter(({ hosted }) => name === ALL_APPS || hosted.name === name)
}

export async function listVariables(engine: Engine, name: string): Promise<{ key: string; value: string }[]> {
  const text = fileOf(engine, name).read()
  if (text === '' && name !== ALL_APPS) await engine.apps.find(name)
  const variables = [...readEnvFile(text).values].map(([key, value]) => ({ key, value }))
  return variables.sort((a, b) => (a.key < b.key ? -1 : 1))
}

/** Null removes it. Resolves when the apps that it changes have restarted. */
export async function setVariable(
  engine: Engine,
  name: string,
  key: string,
  value: string | null,
  beforeDeploy = false,
): Promise<void> {
  if (!beforeDeploy) await listVariables(engine, name)
  if (!ENV_KEY.test(key)) {
    throw new Refusal(
      'invalid',
      `${quote(key)} cannot name a variable. Use letters, digits and _, as in LOG_LEVEL.`,
    )
  }
  if (value !== null && SET_BY_HOST.includes(key)) {
    throw new Refusal('invalid', `Toolcrib sets ${key} itself. Choose another name.`)
  }
  checkVariableValue(key, value)
  const file = fileOf(engine, name)
  file.write(changeEnvFile(file.read(), key, value))
  const restart = (app: FoundApp): Promise<void> =>
    reloadIfBroken(engine, app).then(() => engine.apps.changed(app.wish.record.id))
  await Promise.all((await appsFor(engine, name)).map(restart))
}
