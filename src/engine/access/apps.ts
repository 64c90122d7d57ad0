import { mayControl } from '../../model/access'
import type { Caller } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'
import type { Apps, FoundApp } from '../apps/apps'
import type { Access } from './access'

interface Context {
  apps: Apps
  access: Access
}

export async function visibleApps({ apps, access }: Context, caller: Caller): Promise<FoundApp[]> {
  const seen: FoundApp[] = []
  for (const app of await apps.list())
    if (await access.sees(caller, 'packages', app.wish.record)) seen.push(app)
  return seen
}

export async function findVisibleApp(context: Context, name: string, caller: Caller): Promise<FoundApp> {
  if (caller.isAdmin) return context.apps.find(name)
  const found = (await visibleApps(context, caller)).find(({ hosted }) => hosted.name === name)
  if (found) return found
  throw new Refusal('not_found', `No app is named ${quote(name)}. "toolcrib app list" shows them.`)
}

export async function checkControls(context: Context, name: string, caller: Caller): Promise<void> {
  const { record } = (await findVisibleApp(context, name, caller)).wish
  if (!mayControl(caller, record)) context.access.checkManages(caller, record, name)
}
