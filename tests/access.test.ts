import { afterAll, beforeAll, describe, expect, test } from 'bun:test'
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import type { ApiClient } from '../src/client/api-client'
import { bunApp, visit } from './support/apps'
import { runCli } from './support/cli'
import { eventually } from './support/eventually'
import { temporaryFolder, writeFiles } from './support/folders'
import { call, deploy, pythonPackage, refusalOf, zipForm } from './support/packages'
import { service } from './support/services'
import { clientWith, startTeamServer, type TeamServer } from './support/team'
import { run, save, workflowFile } from './support/workflows'

const X = { x: { type: 'Integer' } }

const tools = temporaryFolder()
let server: TeamServer<'owner' | 'member' | 'other'>
let admin: ApiClient
/** Made acme, and is its admin. */
let owner: ApiClient
let member: ApiClient
let other: ApiClient

beforeAll(async () => {
  const env = { TOOLCRIB_MAX_USER_JOBS: '3', TOOLCRIB_USERS_MAY_DEPLOY: 'git' }
  server = await startTeamServer(['owner', 'member', 'other'], { env, args: ['--tools', tools] })
  ;[admin, owner, member, other] = ['admin', 'owner', 'member', 'other'].map((name) => server.users[name].api)
  await owner.post('/organizations', { body: { slug: 'acme' } })
  await owner.json('PATCH', '/organizations/acme/members/member', { body: { role: 'user' } })
})
afterAll(() => server?.stop())

/** A package whose function `add` adds this much. */
function adder(name: string, amount: number, { visibility = 'private', each = {}, ...manifest } = {}) {
  return pythonPackage(name, `def add(x: int):\n    return {"x": x + ${amount}}\n`, {
    each: { inputs: X, outputs: X, ...each },
    manifest: { package: { name, version: `1.0.${amount}`, visibility }, ...manifest },
  })
}

const FOR_ACME = '/packages/from-zip?owner=acme'
const adds = async (api: ApiClient, pkg: string) =>
  (await call(api, `${encodeURIComponent(pkg)}/add`, { x: 0 })).result.x
const show = (api: ApiClient, path: string, visibility: string) =>
  api.json('PATCH', `${path}/visibility`, { body: { visibility } })
const statusOf = async (request: Promise<unknown>) => (await refusalOf(request)).status
const using = (fn: string) => ({ only: { function: fn, constants: { x: 0 } } })

describe('names', () => {
  test("a bare name is one's own or one's organisation's, then anyone's, and never a guess", async () => {
    await deploy(owner, adder('sum', 1, { visibility: 'public' }))
    expect(await adds(other, 'sum')).toBe(1)
    await deploy(owner, adder('sum', 2, { visibility: 'public' }), FOR_ACME)
    expect(await adds(member, 'sum')).toBe(2)
    for (const api of [owner, other]) {
      const refusal = await refusalOf(adds(api, 'sum'))
      expect([refusal.status, refusal.detail.choices]).toEqual([409, ['acme/sum', 'owner/sum']])
    }
    await deploy(other, adder('sum', 3))
    expect([await adds(other, 'sum'), await adds(other, 'owner/sum'), await adds(other, 'acme/sum')]).toEqual(
      [3, 1, 2],
    )
  })

  test('a replay on another version, and an exported file, stay with the same owner', async () => {
    const { job_id } = await call(other, 'owner%2Fsum/add', { x: 0 })
    const replayed = await other.post(`/jobs/${job_id}/replay?wait=60`, { body: { version: '1.0.1' } })
    expect(replayed.result).toEqual({ x: 1 })
    await save(member, 'total', using('sum/add'))
    expect((await member.get('/workflows/total/export')).yaml).toContain('function: acme/sum@1.0.2/add')
  })

  test("a secret set before a deploy goes to one's own package, whoever else has the name", async () => {
    await admin.json('PUT', '/packages/sum/secrets/KEY?create=true', { body: { value: 'hush' } })
    expect((await admin.get('/packages/admin%2Fsum/secrets')).total).toBe(1)
  })

  test("what is not found offers nobody else's names", async () => {
    await deploy(owner, adder('hidden-gem', 1))
    await save(owner, 'hidden-flow', using('hidden-gem/add'))
    for (const path of ['/packages/hidden-ge', '/workflows/hidden-flo']) {
      expect((await refusalOf(owner.get(path))).message).toContain('Did you mean')
      expect((await refusalOf(other.get(path))).message).not.toContain('Did you mean')
    }
    const listed = await server.api.get('/packages')
    expect([listed.total, listed.packages.map(({ reference }) => reference).sort()]).toEqual([
      2,
      ['acme/sum', 'owner/sum'],
    ])
    expect((await other.get('/workflows')).total).toBe(0)
  })
})

describe("an organisation's packages", () => {
  test('a member deploys and manages one, and only its admin makes it public', async () => {
    expect(await statusOf(deploy(other, adder('gear', 1), FOR_ACME))).toBe(403)
    expect(await statusOf(deploy(member, adder('gear', 1, { visibility: 'public' }), FOR_ACME))).toBe(403)
    const { package: made } = await deploy(member, adder('gear', 1), FOR_ACME)
    expect(made).toMatchObject({ reference: 'acme/gear', can_manage: true, can_publish: false })
    expect(await statusOf(show(member, '/packages/gear', 'public'))).toBe(403)
    await deploy(member, adder('gear', 2, { visibility: 'public' }), '/packages/gear/versions/from-zip')
    expect(await statusOf(other.get(`/packages/${made.id}`))).toBe(404)
    await show(owner, '/packages/gear', 'public')
    expect(await adds(other, 'gear')).toBe(2)
  })

  test("a member cannot deploy over another's, not even a draft or the same files", async () => {
    const same = adder('sum', 2, { visibility: 'public' })
    for (const [files, path] of [
      [adder('sum', 9), FOR_ACME],
      [adder('sum', 9), `${FOR_ACME}&draft=true`],
      [same, `${FOR_ACME}&draft=true`],
    ] as const)
      expect(await statusOf(deploy(member, files, path))).toBe(403)
  })

  test('a draft of a public package is only for those who manage it', async () => {
    const { package: draft } = await deploy(owner, adder('sum', 7), '/packages/from-zip?draft=true')
    expect(await adds(owner, draft.version_id)).toBe(7)
    for (const reference of [draft.version_id, `owner/sum@${draft.version}`])
      expect(await statusOf(adds(other, reference))).toBe(404)
  })

  test("being added to someone's organisation does not show them what is internal", async () => {
    await show(owner, '/packages/hidden-gem', 'internal')
    await other.post('/organizations', { body: { slug: 'club' } })
    await other.json('PATCH', '/organizations/club/members/owner', { body: { role: 'admin' } })
    expect(await adds(member, 'hidden-gem')).toBe(1)
    expect(await statusOf(adds(other, 'hidden-gem'))).toBe(404)
  })
})

describe('workflows', () => {
  test('one is never more visible than what it uses, at any depth and at any later time', async () => {
    await deploy(owner, adder('part', 1))
    const inner = await save(owner, 'inner', using('part/add'))
    await save(owner, 'outer', { nested: { workflow: 'inner' } })
    expect(inner.workflow.visibility).toBe('private')
    expect((await refusalOf(show(owner, '/workflows/inner', 'internal'))).message).toContain(
      'owner/part is private',
    )
    await show(owner, '/packages/part', 'public')
    expect(await statusOf(show(owner, '/workflows/outer', 'public'))).toBe(409)
    for (const slug of ['inner', 'outer']) await show(owner, `/workflows/${slug}`, 'public')
    const { id, status } = await run(other, 'outer')
    expect(status).toBe('completed')

    await show(owner, '/packages/part', 'internal')
    expect(await member.get('/workflows/outer')).toMatchObject({ visibility: 'internal' })
    expect(await statusOf(run(other, 'outer'))).toBe(404)
    expect((await other.get('/workflows')).total).toBe(0)
    expect(await statusOf(other.post(`/workflow-runs/${id}/replay`))).toBe(403)
    expect((await other.get(`/workflow-runs/${id}`)).status).toBe('completed')
  })

  test('a node, a file, a sweep, a schedule and a workspace cannot name what is hidden', async () => {
    const [{ functions, id }, inner] = [
      await owner.get('/packages/part'),
      await owner.get('/workflows/inner'),
    ]
    await other.post('/workflows', { body: { slug: 'mine' } })
    const nodes = [
      { node_key: 'a', node_kind: 'function', function_version_id: functions[0].id, constants: { x: 0 } },
      { node_key: 'b', node_kind: 'workflow', workflow_version_id: inner.latest_version_id },
    ]
    const { detail } = await refusalOf(other.post('/workflows/mine/versions', { body: { nodes, edges: [] } }))
    expect([detail.unknown_function_versions.length, detail.unknown_workflow_versions.length]).toEqual([1, 1])

    const yaml = workflowFile('file', using('owner/part/add'))
    expect(await statusOf(other.post('/workflow-files/runs', { body: { yaml } }))).toBe(409)
    const vary = [{ input: 'x', range: '1..2:2' }]
    for (const target of [{ package: id, function: 'add' }, { workflow: inner.id }]) {
      expect(await statusOf(other.post('/sweeps', { body: { target, vary } }))).toBe(404)
      expect(await statusOf(other.post('/schedules', { body: { ...target, cron: '@yearly' } }))).toBe(404)
    }
    expect(await statusOf(other.post('/workspaces', { body: { name: 'Loot', tools: [id] } }))).toBe(404)
  })

  test("a schedule and a workflow stop when their owner loses a function, and a job's record stays", async () => {
    await save(member, 'borrowed', using('part/add'))
    const body = { name: 'nightly', package: 'part', function: 'add', cron: '@yearly', inputs: { x: 0 } }
    await member.post('/schedules', { body })
    const fire = () => member.post('/schedules/nightly/run?wait=60')
    const { status, job_id } = await fire()
    expect(status).toBe('completed')
    expect((await refusalOf(owner.json('DELETE', '/packages/part'))).message).not.toContain('borrowed')

    await show(owner, '/packages/part', 'private')
    expect(await fire()).toMatchObject({ status: 'failed', job_id: null })
    expect(await statusOf(run(member, 'borrowed'))).toBe(403)
    expect(await statusOf(member.post(`/jobs/${job_id}/replay`))).toBe(403)
    const { function_id } = await member.get(`/jobs/${job_id}`)
    expect((await member.get(`/function-versions/${function_id}`)).name).toBe('add')
  })
})

test("an administrator lists and finds everyone's schedules, and nobody else does", async () => {
  const namesFor = async (api: ApiClient, query = {}) =>
    (await api.get('/schedules', { query })).schedules.map(({ name }) => name)
  expect(await Promise.all([admin, member, other].map((api) => namesFor(api)))).toEqual([
    ['member/nightly'],
    ['nightly'],
    [],
  ])
  expect(await namesFor(admin, { mine: true })).toEqual([])
  expect((await admin.post('/schedules/member%2Fnightly/pause')).is_paused).toBe(true)
  expect(await statusOf(other.get('/schedules/member%2Fnightly'))).toBe(404)
})

describe('results', () => {
  test("lists, totals, search, exports and the cache hold only one's own", async () => {
    await deploy(owner, adder('cached', 1, { visibility: 'public', each: { cache: true } }))
    const first = await call(owner, 'cached/add', { x: 41 })
    const theirs = await call(other, 'cached/add', { x: 41 })
    expect([theirs.cached_from, (await call(owner, 'cached/add', { x: 41 })).cached_from]).toEqual([
      undefined,
      first.job_id,
    ])
    await owner.json('PATCH', `/annotations/${first.job_id}`, { body: { starred: true, tags: ['bridge'] } })
    const vary = [{ input: 'x', range: '1..2:2' }]
    await owner.post('/sweeps?wait=60', { body: { target: { package: 'cached', function: 'add' }, vary } })

    const totals = (path: string) =>
      Promise.all([owner, other, admin].map(async (api) => (await api.get(path)).total))
    expect(await totals('/jobs?package=cached')).toEqual([4, 1, 5])
    expect(await totals('/jobs?package=cached&mine=true')).toEqual([4, 1, 0])
    expect(await totals('/history?q=bridge')).toEqual([1, 0, 1])
    expect(await totals(`/history?q=${first.job_id}`)).toEqual([1, 0, 1])
    expect(await totals('/sweeps')).toEqual([1, 0, 1])
    expect(await totals('/workflow-runs')).toEqual([0, 1, 1])
    expect(await statusOf(other.get('/exports?starred=true'))).toBe(404)
    expect((await owner.send('GET', '/exports?starred=true')).headers.get('cache-control')).toStartWith(
      'private',
    )
    expect(await statusOf(other.get(`/compare?a=${theirs.job_id}&b=${first.job_id}`))).toBe(404)
    expect([(await owner.get('/library')).tags, (await other.get('/library')).tags]).toEqual([['bridge'], []])
  })

  test("a favourite is each user's own, and leaves the library with the right to see it", async () => {
    await other.json('PATCH', '/annotations/cached', { body: { starred: true } })
    await owner.json('PATCH', '/annotations/cached', { body: { tags: ['sums'] } })
    await other.post('/workspaces', { body: { name: 'Daily', tools: ['cached'] } })
    expect((await other.get('/library')).tools).toMatchObject([{ name: 'cached', starred: true, tags: [] }])
    expect((await owner.get('/library')).tools).toMatchObject([{ name: 'cached', starred: false }])
    await show(owner, '/packages/cached', 'private')
    expect(JSON.stringify(await other.get('/library'))).not.toContain('cached')
  })

  test("an upload is its uploader's", async () => {
    const body = new FormData()
    body.set('file', new Blob(['x\n1\n']), 'rows.csv')
    const { table_id } = await owner.post('/sweep-tables', { body })
    const sweep = { target: { package: 'gear', function: 'add' }, table: { table_id } }
    expect((await owner.post('/sweeps/preview', { body: sweep })).total).toBe(1)
    expect((await refusalOf(other.post('/sweeps/preview', { body: sweep }))).message).toContain(
      'names no table',
    )
  })

  test('a user has only so much under way, also when it is all sent at once', async () => {
    await deploy(member, pythonPackage('nap', 'import time\ndef nap(x: int = 0):\n    time.sleep(100)\n'))
    const sent = await Promise.allSettled(
      Array.from({ length: 8 }, () => member.post('/packages/nap/functions/nap/execute')),
    )
    const accepted = sent.flatMap((one) => (one.status === 'fulfilled' ? one.value.job_id : []))
    expect(accepted.length).toBeWithin(1, 4)
    while (accepted.length < 3)
      accepted.push((await member.post('/packages/nap/functions/nap/execute')).job_id)
    const body = { target: { package: 'nap', function: 'nap' }, vary: [{ input: 'x', range: '1..2:2' }] }
    expect(await refusalOf(member.post('/sweeps', { body }))).toMatchObject({
      status: 429,
      message: expect.stringContaining('TOOLCRIB_MAX_USER_JOBS'),
    })
    expect(await statusOf(run(member, 'total'))).toBe(429)
    expect(await adds(other, 'gear')).toBe(2)
    await Promise.all(accepted.map((id) => member.post(`/jobs/${id}/cancel`)))
    expect(await adds(member, 'gear')).toBe(2)
  })
})

describe("the host's network", () => {
  const image = {
    version: '1',
    package: { name: 'boxed', version: '1.0.0' },
    runtime: { kind: 'dockerfile', dockerfile: 'Dockerfile' },
  }
  test.each([
    ['network', adder('online', 1, { runtime: { kind: 'python', network: true } })],
    ['network', adder('not/a/name', 1, { runtime: { kind: 'python', network: true } })],
    ['images', { 'mecapy.yml': JSON.stringify(image), Dockerfile: 'FROM scratch\n' }],
    ['services', service('served', '')],
    ['apps', bunApp('desk')],
  ])('%s takes an administrator, by every way in', async (reach, files) => {
    for (const path of [
      '/packages/from-zip',
      '/packages/from-zip?draft=true',
      '/packages/validate',
      '/imports/from-file',
    ]) {
      const { status, message } = await refusalOf(owner.post(path, { body: await zipForm(files) }))
      expect([path, status, message]).toEqual([path, 403, expect.stringContaining(`add "${reach}" to`)])
    }
  })

  test('requirements that name a place take an administrator', async () => {
    const files = adder('needy', 1, { runtime: { kind: 'python', requirements: true } })
    const { detail } = await refusalOf(deploy(owner, { ...files, 'requirements.txt': './vendor/solver\n' }))
    expect(JSON.stringify(detail.report)).toContain('add \\"builds\\" to')
  })

  test('what an administrator deployed for a user can be checked again by them, and not forked', async () => {
    const files = adder('online', 1, {
      runtime: { kind: 'python', network: true },
      secrets: [{ key: 'API_KEY', required: false }],
    })
    await deploy(admin, files, '/packages/from-zip?owner=owner')
    expect((await owner.post('/packages/online/validate')).overall).not.toBe('fail')
    expect(await statusOf(owner.post('/packages/online/fork', { body: { name: 'mine' } }))).toBe(403)
  })

  test('its owner sets only the secrets that it declares, whichever version is the newest', async () => {
    const set = (key: string) =>
      owner.json('PUT', `/packages/online/secrets/${key}`, { body: { value: 'some text' } })
    await deploy(owner, adder('online', 2))
    expect((await set('API_KEY')).total).toBe(1)
    expect(await refusalOf(set('PYTHONPATH'))).toMatchObject({
      status: 403,
      message: expect.stringContaining('add "network" to'),
    })
  })

  test("a user who may deploy from git cannot name the server's own files", async () => {
    for (const path of ['/packages/from-git', '/packages/online/versions/from-git', '/imports/from-git'])
      for (const git_url of [tools, `file://${tools}`])
        expect(await refusalOf(owner.post(path, { body: { git_url } }))).toMatchObject({
          status: 403,
          message: expect.stringContaining('https://'),
        })
  })
})

async function clientOfApp(name: string): Promise<ApiClient> {
  const headers = { Authorization: `Bearer ${server.users.admin.token}` }
  const { TOOLCRIB_TOKEN } = await (await visit(server, name, '/env', { headers })).json()
  return clientWith(server.url, { Authorization: `Bearer ${TOOLCRIB_TOKEN}` })
}

test("an app's jobs follow its rename, and never pass to the next app of its name", async () => {
  const totalsOf = async (name: string) => {
    const app = await clientOfApp(name)
    return [(await app.get('/jobs')).total, (await app.get('/history')).total]
  }
  await deploy(owner, adder('for-kiosks', 1, { visibility: 'internal' }), FOR_ACME)
  await deploy(admin, bunApp('kiosk'), FOR_ACME)
  await adds(await clientOfApp('kiosk'), 'for-kiosks')
  expect(await totalsOf('kiosk')).toEqual([1, 1])
  await admin.post('/apps/kiosk/rename', { body: { name: 'booth' } })
  expect(await totalsOf('booth')).toEqual([1, 1])
  await admin.json('DELETE', '/packages/booth')
  await deploy(admin, bunApp('booth'), FOR_ACME)
  expect(await totalsOf('booth')).toEqual([0, 0])
  expect((await admin.get('/history?package=for-kiosks')).total).toBe(1)
  await admin.json('DELETE', '/packages/booth')
})

test("an app's process has its own rights, and a namesake's removal leaves it alone", async () => {
  await deploy(admin, bunApp('desk'), FOR_ACME)
  await show(admin, '/packages/desk', 'public')
  await deploy(owner, adder('shared', 1, { visibility: 'internal' }), FOR_ACME)
  await deploy(owner, adder('kept', 1), FOR_ACME)
  const app = await clientOfApp('desk')
  expect(await adds(app, 'shared')).toBe(1)
  expect((await app.get('/jobs')).jobs).toMatchObject([{ user: 'app:desk' }])
  expect((await app.get('/history?package=shared')).total).toBe(1)
  expect(await app.get('/apps/desk/env')).toEqual([])
  expect(await statusOf(adds(app, 'kept'))).toBe(404)
  for (const path of ['/packages/desk/secrets', '/apps/_global/env', '/storage'])
    expect(await statusOf(app.get(path))).toBe(403)
  expect(await statusOf(deploy(app, adder('own', 1)))).toBe(403)
  const secret = owner.json('PUT', '/packages/desk/secrets/BUN_OPTIONS', { body: { value: '--smol' } })
  expect(await statusOf(secret)).toBe(403)

  await admin.post('/apps/desk/env', { body: { key: 'KEPT', value: 'yes' } })
  expect(await statusOf(deploy(admin, bunApp('desk')))).toBe(409)
  await deploy(other, adder('desk', 1))
  await other.json('DELETE', '/packages/desk')
  expect(await admin.get('/apps/desk/env')).toEqual([{ key: 'KEPT', value: 'yes' }])
})

test("a live folder's path, and why it does not load, are for those who manage it", async () => {
  const folder = join(tools, 'bench')
  const once = (status: string) =>
    eventually(async () => (await admin.get('/packages/bench').catch(() => null))?.status === status)
  const seenBy = async (api: ApiClient) =>
    JSON.stringify([await api.get('/packages'), await api.get('/packages/bench/report')])
  writeFiles(folder, adder('bench', 1))
  await once('ready')
  await show(admin, '/packages/bench', 'public')
  expect(await seenBy(admin)).toContain(folder)
  expect(await seenBy(server.api)).not.toContain(tools)
  expect((await other.get('/packages/bench')).live_folder).toBe('bench')

  writeFiles(folder, pythonPackage('bench', 'def add(x: int):\n    unfinished_idea(\n'))
  await once('error')
  expect(await seenBy(admin)).toContain('SyntaxError')
  const told = (await seenBy(other)) + JSON.stringify((await refusalOf(adds(other, 'bench'))).detail)
  for (const hidden of [tools, 'SyntaxError']) expect(told).not.toContain(hidden)
  rmSync(folder, { recursive: true })
})

test('event streams and MCP tell only of what the caller sees', async () => {
  await deploy(admin, bunApp('ledger'))
  const left = new AbortController()
  const stream = await other.send('GET', '/events/stream', { signal: left.signal })
  for (const name of ['ledger', 'desk']) await admin.post(`/apps/${name}/stop`)
  let heard = ''
  for await (const text of stream.body.pipeThrough(new TextDecoderStream())) {
    heard += text
    if (heard.includes('"app":"desk"')) break
  }
  left.abort()
  expect(heard).not.toContain('ledger')

  const toolsOf = (api: ApiClient) => askMcp(api, { method: 'tools/list' })
  async function askMcp(api: ApiClient, message: object) {
    const body = { jsonrpc: '2.0', id: 1, ...message }
    const headers = { Accept: 'application/json, text/event-stream' }
    return (await api.send('POST', '/mcp', { body, headers })).text()
  }
  expect(await toolsOf(member)).toContain('acme__shared__add')
  expect(await toolsOf(other)).not.toContain('shared__add')

  const { job_id } = await call(other, 'gear/add', { x: 0 })
  const params = { name: 'cancel_job', arguments: { id: job_id } }
  await askMcp(other, { method: 'tools/call', params })
  const [entry] = (await admin.get('/audit?actor=other')).entries
  expect(entry).toMatchObject({ target: `/api/jobs/${job_id}/cancel`, address: '127.0.0.1' })
})

test("renaming a folder leaves someone else's package of its name alone, even for an administrator", async () => {
  const args = ['package', 'rename', temporaryFolder(adder('hidden-gem', 1)), 'found-gem', '--yes']
  expect((await runCli(args, { home: server.home, env: server.users.admin.env })).code).toBe(0)
  expect((await owner.get('/packages/hidden-gem')).name).toBe('hidden-gem')
})

test('the command line deploys for an organisation, and the audit log has that, and refusals', async () => {
  const cli = (...args: string[]) => runCli(args, { home: server.home, env: server.users.member.env })
  const deployed = await cli('deploy', temporaryFolder(adder('shaft', 4)), '--owner', 'acme')
  expect(deployed.stdout).toContain('Deployed acme/shaft 1.0.4')
  expect((await cli('package', 'visibility', 'acme/shaft', 'internal')).stdout).toBe(
    'acme/shaft is internal.\n',
  )
  expect(JSON.parse((await cli('run', 'acme/shaft', 'x=1', '--json')).stdout).result).toEqual({ x: 5 })
  await refusalOf(show(member, '/packages/shaft', 'public'))
  await member.json('PUT', '/packages/shaft/secrets/KEY', { body: { value: 'never-logged' } })

  const { entries } = await admin.get('/audit?actor=member')
  expect(entries.slice(0, 4)).toMatchObject([
    {
      action: 'PUT /packages/{pkg}/secrets/{key}',
      target: '/api/packages/shaft/secrets/KEY',
      outcome: 'done',
    },
    { outcome: 'refused', details: { visibility: 'public' } },
    { outcome: 'done', details: { visibility: 'internal' } },
    {
      action: 'POST /packages/from-zip',
      outcome: 'done',
      details: { reference: 'acme/shaft', version: '1.0.4' },
    },
  ])
  expect(JSON.stringify(entries)).not.toContain('never-logged')
})
