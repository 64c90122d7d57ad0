import { expect, setDefaultTimeout, test } from 'bun:test'
import { restoreEffects } from '../src/client/storage-text'
import { runCli } from './support/cli'
import { temporaryFolder } from './support/folders'
import { call, deploy, pythonPackage, refusalOf } from './support/packages'
import { startTestServer } from './support/server'
import { clientWith, PASSWORD, startTeamServer } from './support/team'
import { ON_POSTGRES } from './support/test-database'

setDefaultTimeout(120_000)

test("a laptop's home becomes a team's, loses nothing, and is not given away afterwards", async () => {
  await using running = new AsyncDisposableStack()
  const home = temporaryFolder()
  const serve = async (...args: string[]) =>
    running.adopt(await startTestServer({ home, args }), async (one) => void (await one.stop()))
  const cli = (line: string, token?: string) =>
    runCli(line.split(' '), { home, env: { TOOLCRIB_TOKEN: token } })

  const laptop = await serve()
  await deploy(laptop.api, pythonPackage('mine', 'def add(a: int):\n    return {"sum": a + 1}'))
  const { job_id } = await call(laptop.api, 'mine/add', { a: 2 })
  expect(await laptop.api.get('/auth/me')).toMatchObject({
    preferred_username: 'local',
    email: null,
    roles: ['user', 'admin'],
  })
  expect((await laptop.api.post('/organizations', { body: { slug: 'acme' } })).members).toMatchObject([
    { user_id: 'local' },
  ])
  expect((await refusalOf(laptop.api.post('/tokens'))).message).toContain('serve --team')
  expect((await laptop.api.get('/audit')).total).toBe(0)
  await laptop.stop()

  const early = JSON.parse((await cli('token create --user Alice --json')).stdout)
  expect(early).toMatchObject({ user: 'alice', is_admin: false, is_new_user: true })

  const team = await serve('--team')
  expect(team.output()).toContain('1 package and all history, still belongs to the user "local"')
  const alice = clientWith(team.url, { Authorization: `Bearer ${early.token}` })
  for (const api of [team.api, alice]) expect((await api.get('/packages')).total).toBe(0)

  const secret = team.output().match(/\/welcome#(\w+)\n/)?.[1]
  const claim = (username: string) =>
    team.api.send('POST', '/auth/welcome', { body: { secret, username, password: PASSWORD } })
  for (const taken of ['alice', 'acme']) expect((await refusalOf(claim(taken))).status).toBe(409)
  const Cookie = (await claim('chief')).headers.get('set-cookie')?.split(';')[0] as string
  expect((await refusalOf(claim('second'))).status).toBe(404)
  const chief = clientWith(team.url, { Cookie })
  expect((await chief.get(`/jobs/${job_id}/result`)).result).toEqual({ sum: 3 })
  expect((await call(chief, 'mine/add', { a: 4 })).result).toEqual({ sum: 5 })

  const tokenless = await cli('jobs')
  expect([tokenless.code, tokenless.stderr]).toEqual([
    2,
    expect.stringContaining('toolcrib token create --user NAME'),
  ])
  for (const line of ['list', 'show mine']) {
    const { stderr } = await cli(line)
    expect(stderr).toContain('shows only what is public')
    expect(stderr).not.toContain('deploy FOLDER')
  }
  expect((await cli('jobs', early.token)).stderr).toBe('No jobs.\n')
  const printed = await cli('token create --user ops --admin')
  expect(printed.stdout).toMatch(/^tcrib_\w+\n$/)
  const ops = clientWith(team.url, { Authorization: `Bearer ${printed.stdout.trim()}` })
  expect((await ops.get('/auth/me')).roles).toContain('admin')
  const id = (await cli('token list --user ops')).stdout.match(/^(\S+) +ops /m)?.[1]
  const everyones = (await cli('jobs', printed.stdout)).stdout
  expect(everyones).toMatch(/WHAT +BY .*\n.* add +chief .*\n.* add +local /)
  expect((await cli('jobs --mine', printed.stdout)).stderr).toBe('No jobs.\n')
  expect((await cli(`token revoke ${id}`)).code).toBe(0)
  expect((await refusalOf(ops.get('/auth/me'))).status).toBe(401)
  await team.stop()

  // With no server, a token still counts, and none means the owner of the files.
  expect((await cli('list', early.token)).stdout).not.toContain('mine')
  expect((await cli('list')).stdout).toContain('mine')

  const plain = await cli('serve --port 0')
  expect([plain.code, plain.stderr]).toEqual([2, expect.stringContaining('Start it with --team')])
  const open = await serve('--no-team')
  expect((await open.api.get('/auth/me')).preferred_username).toBe('local')
  await open.stop()

  const again = await serve('--team')
  expect(again.output()).not.toContain('/welcome')
  expect((await clientWith(again.url, { Cookie }).get('/auth/me')).preferred_username).toBe('chief')
})

// PostgreSQL has no restore of ours.
test.skipIf(ON_POSTGRES)('the audit log outlasts a restore and has it, but no dry run', async () => {
  await using running = new AsyncDisposableStack()
  const server = running.adopt(await startTeamServer(['alice']), async (one) => void (await one.stop()))
  const { api } = server.users.admin
  await deploy(api, pythonPackage('mine', 'def one():\n    return {"n": 1}'))
  const backup = await (await api.send('GET', '/backup')).blob()
  await api.post('/packages/mine/rename', { query: { dry_run: true }, body: { name: 'ours' } })
  await api.post('/organizations', { body: { slug: 'later' } })

  const plan = await api.post('/restores', { body: backup })
  expect(plan.users).toEqual({ backup: 2, current: 2 })
  expect(restoreEffects(plan).join()).toContain('revoke again')
  await api.post(`/restores/${plan.id}/apply`)
  expect((await refusalOf(api.get('/organizations/later'))).status).toBe(404)
  expect((await api.get('/audit?actor=admin')).entries.map(({ action }) => action)).toEqual([
    'server.restore',
    'POST /restores',
    'organization.create',
    'GET /backup',
    'POST /packages/from-zip',
  ])
  expect(server.output()).not.toContain('fault')
})

test('a team is not served without the sandbox', async () => {
  const { code, stderr } = await runCli(['serve', '--team', '--port', '0'], {
    env: { TOOLCRIB_SANDBOX: 'off' },
  })
  expect([code, stderr]).toEqual([
    2,
    expect.stringContaining('must run in the sandbox, but TOOLCRIB_SANDBOX is off'),
  ])
})
