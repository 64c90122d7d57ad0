import { changeEnvFile, ENV_KEY, readEnvFile } from '../../model/env-file'
import { ALL_APPS, APP_NAME } from '../../model/environments/app'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'
import type { Engine } from '../engine'
import { checkVariableValue } from '../packages/states'
import type { FoundApp } from './apps'
import { reloadIfBroken } from './controls'

const SET_BY_HOST = ['PORT', 'APPS_DIR', 'TOES_DIR', 'DATA_DIR', 'TOES_URL']

/** `name` is an app's, or stands for all. An app that is not deployed yet may need a variable to pass its checks. */
function checked(name: string): string {
  if (name === ALL_APPS || APP_NAME.test(name)) return name
  throw new Refusal('not_found', `No app is named ${quote(name)}.`)
}

async function appsFor({ apps }: Engine, name: string): Promise<FoundApp[]> {
  return (await apps.list()).filter(({ hosted }) => name === ALL_APPS || hosted.name === name)
}

export async function listVariables(engine: Engine, name: string): Promise<{ key: string; value: string }[]> {
  const text = await engine.states.keeper.variablesOf(checked(name))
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
  await engine.states.keeper.changeVariables(checked(name), (text) => changeEnvFile(text, key, value))
  const restart = (app: FoundApp): Promise<void> =>
    reloadIfBroken(engine, app).then(() => engine.apps.changed(app.wish.record.id))
  await Promise.all((await appsFor(engine, name)).map(restart))
}
