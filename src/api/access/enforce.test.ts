import { expect, test } from 'bun:test'
import { Hono } from 'hono'
import { temporaryFolder } from '../../../tests/support/folders'
import { readTeamSettings } from '../../engine/accounts/team-settings'
import { openEngine } from '../../engine/engine'
import { readSettings } from '../../engine/settings'
import { errorReply } from '../replies'
import { route } from '../route'
import { enforce } from './enforce'

test('a route with no rule is refused before its handler runs', async () => {
  const settings = { ...readSettings({ TOOLCRIB_HOME: temporaryFolder() }), team: readTeamSettings({}) }
  const engine = await openEngine(settings, 'command', console.error)
  const handle = async () => new Response('reached')
  const app = new Hono().onError((error) => errorReply(error, console.error))
  for (const path of ['/health', '/unruled']) {
    const declared = route({ method: 'get', path, summary: '', reply: 'text/plain', handle })
    app.get(path, (context) => enforce(engine, declared, context, handle))
  }
  const statuses = [(await app.request('/health')).status, (await app.request('/unruled')).status]
  await engine.close()
  expect(statuses).toEqual([200, 403])
})
