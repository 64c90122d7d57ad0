import { afterAll, beforeAll, expect, test } from 'bun:test'
import { RULES } from '../src/api/access/rules'
import { AUDIENCES, EXPECTED, type Expectation, LET_IN } from './access-walk.test-support'
import { bunApp } from './support/apps'
import { call, deploy, pythonPackage } from './support/packages'
import { startTeamServer, type TeamServer } from './support/team'
import { run, save } from './support/workflows'

const CODE = `
from pathlib import Path

def draw(x: int, sketch: Path = None):
    Path("out/artifacts/plot.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    return {"x": x}
`
const X = { x: { type: 'Integer' } }
const SKETCH = { sketch: { type: 'File', required: false } }
const CALLERS = ['stranger', 'other', 'member', 'owner']

let server: TeamServer<'other' | 'member' | 'owner' | 'leaver' | 'visitor'>
let documented: string[]
/** What the owner has, and in the same shape what nobody has. */
let real: Record<string, string>
let unreal: Record<string, string>

beforeAll(async () => {
  const env = { TOOLCRIB_USERS_MAY_DEPLOY: 'apps' }
  server = await startTeamServer(['other', 'member', 'owner', 'leaver', 'visitor'], { env })
  const { paths } = await server.api.get('/openapi.json')
  documented = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path.slice('/api'.length)}`),
  )

  const { api } = server.users.owner
  await api.post('/organizations', { body: { slug: 'acme' } })
  for (const name of ['member', 'leaver'])
    await api.json('PATCH', `/organizations/acme/members/${name}`, { body: { role: 'user' } })
  const each = { inputs: { ...X, ...SKETCH }, outputs: X }
  const deployed = await deploy(api, pythonPackage('plots', CODE, { each }))
  const files = { 'cron/tick.ts': "export const schedule = 'day'\nexport default () => {}" }
  await deploy(api, bunApp('desk', { files }))
  const only = { function: 'plots/draw', with: { x: 'inputs.x', sketch: 'inputs.sketch' } }
  await save(api, 'chain', { only }, { ...X, ...SKETCH })
  await setVisibility('internal')

  const form = new FormData()
  form.set('var_name', 'sketch')
  form.set('file', new Blob(['a line']), 'sketch.txt')
  const { upload_id } = await api.post('/workflow-uploads', { body: form })
  const target = { package: 'plots', function: 'draw' }
  const vary = { input: 'x', range: '1, 2' }
  const made = (path: string, body: object) => api.post(`${path}?wait=60`, { body }).then(({ id }) => id)
  const spare = { kind: 'token', user: 'owner', seconds: 600 } as const
  const ids = {
    function: deployed.package.functions[0].id,
    job: (await call(api, 'plots/draw', { x: 1 })).job_id,
    run: (await run(api, 'chain', { x: 1 }, { sketch: upload_id })).id,
    sweep: await made('/sweeps', { target, vary: [{ ...vary, range: '1..2:2' }] }),
    seek: await made('/seeks', { target, vary, goal: 'x > 0' }),
    schedule: await made('/schedules', { ...target, cron: '@yearly', inputs: { x: 1 } }),
    workspace: await made('/workspaces', { name: 'Bench', tools: ['plots'] }),
    token: (await server.withAccounts(({ credentials }) => credentials.issue(spare))).credential.id,
  }
  real = { ...ids, package: 'plots', workflow: 'chain', app: 'desk', organization: 'acme' }
  unreal = Object.fromEntries(
    Object.keys(real).map((key) => [key, key in ids ? crypto.randomUUID() : `${real[key]}2`]),
  )
})

afterAll(() => server?.stop())

async function setVisibility(visibility: string) {
  for (const path of ['/packages/plots', '/packages/desk', '/workflows/chain'])
    await server.users.owner.api.json('PATCH', `${path}/visibility`, { body: { visibility } })
}

const FILLED: [RegExp, string][] = [
  [/\{pkg\}/, 'owner%2F{package}'],
  [/\{wf\}/, '{workflow}'],
  [/\{slug\}/, '{organization}'],
  [/(?<=^\/apps\/)\{name\}/, '{app}'],
  [/(?<=^\/run\/\{app\}\/)\{job\}/, 'tick'],
  [/(?<=^\/workspaces\/)\{name\}/, '{workspace}'],
  [/(?<=^\/(jobs|annotations)\/)\{id\}/, '{job}'],
  [/(?<=^\/workflow-runs\/)\{id\}/, '{run}'],
  [/(?<=^\/(sweep|seek|token|function)(s|-versions)\/)\{id\}/, '{$1}'],
  [/\{role\}\/\{path\}|(?<=thumbnails\/)\{path\}/, 'artifacts/plot.svg'],
  [/(?<=\{run\}\/files\/)\{path\}/, 'sketch'],
  [/(?<=\{run\}\/exports\/)\{path\}/, 'only.x'],
  [/\{fn\}/, 'draw'],
  [/\{user_id\}/, 'leaver'],
]

async function ask(caller: string, route: string, { query = '', body }: Expectation, names = real) {
  const [method, template] = route.split(' ')
  const url = `${FILLED.reduce((path, pair) => path.replace(...pair), template)}?${query}`
  const token = server.users[caller]?.token
  const ended = new AbortController()
  const reply = await fetch(`${server.url}/api${url.replace(/\{(\w+)\}/g, (_, key) => names[key] ?? 'x')}`, {
    method,
    body: body && JSON.stringify(body),
    headers: {
      ...(token && { Authorization: `Bearer ${token}` }),
      ...(route === 'POST /mcp' && { Accept: 'application/json, text/event-stream' }),
      'Content-Type': 'application/json',
    },
    redirect: 'manual',
    signal: ended.signal,
  })
  const text = reply.ok ? '' : await reply.text()
  ended.abort()
  return { status: reply.status, text }
}

/** Gives a line for each answer that is not as expected. */
async function walk(
  routes: [string, Expectation][],
  statusesOf: (of: Expectation) => readonly unknown[],
  callers = CALLERS,
) {
  const wrong: string[] = []
  for (const [route, expectation] of routes) {
    for (const [index, wanted] of statusesOf(expectation).entries()) {
      const caller = callers[index]
      const { status, text } = await ask(caller, route, expectation)
      const isLetIn = expectation.gives ? status === expectation.gives : status < 300
      if (wanted === LET_IN ? !isLetIn : status !== wanted)
        wrong.push(`${route} gave ${caller} ${status}, not ${wanted}: ${text}`)
      if (wanted !== 404) continue
      const absent = await ask(caller, route, expectation, unreal)
      const alike = Object.keys(real).reduce(
        (all, key) => all.replaceAll(unreal[key], real[key]),
        absent.text,
      )
      if (alike !== text) wrong.push(`${route} tells ${caller} that it exists: ${text} against ${alike}`)
    }
  }
  return wrong
}

const ofTools = [...EXPECTED].filter(
  ([route, { audience }]) =>
    ['browsers', 'runners', 'managers'].includes(audience) && !route.includes('/organizations'),
)

test('every route has a rule and an expectation, and there is no other', () => {
  expect(Object.keys(RULES).sort()).toEqual(documented.toSorted())
  expect([...EXPECTED.keys()].sort()).toEqual(documented.toSorted())
})

test('what is private does not exist for anyone but its owner', async () => {
  await setVisibility('private')
  const wrong = await walk(ofTools, ({ audience }) => [audience === 'browsers' ? 404 : 401, 404, 404])
  await setVisibility('internal')
  expect(wrong).toEqual([])
})

test('what is public is browsed by anyone, run by users, and managed by neither', async () => {
  await setVisibility('public')
  const statuses = { browsers: [LET_IN, LET_IN], runners: [401, LET_IN], managers: [401, 403, 403] }
  const results = [...EXPECTED].filter(([, { audience }]) => audience === 'ownerAlone')
  // Not `other`: whoever has run a function may go on reading its ports.
  const wrong = [
    ...(await walk(ofTools, ({ audience }) => statuses[audience], ['stranger', 'visitor', 'member'])),
    ...(await walk(results, () => [401, 404, 404])),
  ]
  await setVisibility('internal')
  expect(wrong).toEqual([])
})

test('an administrator reads all that any user can', async () => {
  const reads = [...EXPECTED].filter(([route, { gives }]) => route.startsWith('GET') && !gives)
  for (const [route, expectation] of reads.filter(([route]) => !/\/(doctor|backup)/.test(route)))
    expect([route, (await ask('admin', route, expectation)).status]).toEqual([route, 200])
})

test('every route answers a stranger, another user, a member and the owner as it should', async () => {
  expect(await walk([...EXPECTED], ({ audience }) => AUDIENCES[audience])).toEqual([])
})
