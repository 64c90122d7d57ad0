import { afterAll, beforeAll, describe, expect, setDefaultTimeout, test } from 'bun:test'
import { once } from 'node:events'
import { secondsFromNow } from '../src/store/accounts/credentials'
import { bunApp } from './support/apps'
import { deploy, pythonPackage, refusalOf } from './support/packages'
import { clientWith, PASSWORD, signInCookie, startTeamServer, type TeamServer } from './support/team'

setDefaultTimeout(120_000)

const PUBLIC = 'https://tools.example.test'
const env = {
  TOOLCRIB_PUBLIC_URL: PUBLIC,
  TOOLCRIB_APP_DOMAIN: 'apps.example.test',
  TOOLCRIB_PROXIES: '1',
  TOOLCRIB_MAX_SIGN_IN_ATTEMPTS: '3',
}
let server: TeamServer<'alice' | 'bob' | 'carol'>

beforeAll(async () => {
  server = await startTeamServer(['alice', 'bob', 'carol'], { env })
})
afterAll(() => server?.stop())

const as = (headers: Record<string, string>) => clientWith(server.url, headers)
const browserOf = async (name: string, password?: string) =>
  as({ Cookie: await signInCookie(server.url, name, password) })
const statusOf = async (request: Promise<unknown>) => (await refusalOf(request)).status
const secretOf = (link: string) => link.split('#')[1]
const addUser = (username: string) =>
  server.users.admin.api.post('/users', { body: { username, password: PASSWORD } })
const audit = async (query: Record<string, string>) =>
  (await server.users.admin.api.get('/audit', { query })).entries

describe('sessions', () => {
  test('a password in any spelling of the name gives a cookie that only this host can set or read', async () => {
    const reply = await server.api.send('POST', '/auth/sign-in', {
      body: { username: ' Alice', password: PASSWORD },
    })
    expect(reply.headers.get('set-cookie')).toMatch(
      /^__Host-toolcrib_session=tcrib_\w{64}; Path=\/; Max-Age=604800; Secure; HttpOnly; SameSite=Lax$/,
    )
    expect(await reply.json()).toMatchObject({ preferred_username: 'alice', email: null, roles: ['user'] })
    expect((await server.users.admin.api.get('/auth/me')).roles).toEqual(['user', 'admin'])
    expect(await statusOf(server.api.get('/auth/me'))).toBe(401)
  })

  test('a wrong password, an unknown name and a user with no password get one answer', async () => {
    const answers = new Set()
    for (const username of ['bob', 'nobody', 'local', 'a\0b']) {
      const { status, message } = await refusalOf(signInCookie(server.url, username, 'not the password'))
      answers.add(`${status} ${message}`)
    }
    expect([...answers]).toEqual([
      '401 The name or the password is wrong. An administrator can reset a password.',
    ])
  })

  test("no other page can use the cookie, an app's included", async () => {
    const Cookie = await signInCookie(server.url, 'alice')
    const me = (more: Record<string, string>) => as({ Cookie, ...more }).get('/auth/me')
    expect((await me({ Origin: PUBLIC, 'Sec-Fetch-Site': 'same-origin' })).id).toBe('alice')
    for (const Origin of ['https://desk.apps.example.test', 'http://tools.example.test', 'null']) {
      expect(await statusOf(me({ Origin }))).toBe(403)
    }
    expect(await statusOf(me({ 'Sec-Fetch-Site': 'same-site', 'Sec-Fetch-Mode': 'no-cors' }))).toBe(401)
    // What a neighbouring host could set has no prefix.
    expect(await statusOf(me({ Cookie: Cookie.replace('__Host-', '') }))).toBe(401)
    expect(await statusOf(me({ 'X-Toolcrib-User': 'bob' }))).toBe(401)
  })

  test('signing out ends the session on the server, and a session is no token', async () => {
    const Cookie = await signInCookie(server.url, 'alice')
    expect(await statusOf(as({ Authorization: `Bearer ${Cookie.split('=')[1]}` }).get('/auth/me'))).toBe(401)
    await as({ Cookie }).post('/auth/sign-out')
    expect(await statusOf(as({ Cookie }).get('/auth/me'))).toBe(401)
  })

  test('a new password needs the old one, and ends the other sessions', async () => {
    await addUser('changer')
    const [here, there] = [await browserOf('changer'), await browserOf('changer')]
    const change = (current_password: string, new_password: string) =>
      here.post('/auth/password', { body: { current_password, new_password } })
    expect((await refusalOf(change('not the password', 'long enough words'))).message).toBe(
      'The current password is wrong.',
    )
    expect((await refusalOf(change(PASSWORD, 'short'))).message).toContain('at least 10 characters')
    await change(PASSWORD, 'cr\u00e8me and more words')
    expect((await here.get('/auth/me')).id).toBe('changer')
    expect(await statusOf(there.get('/auth/me'))).toBe(401)
    expect(await statusOf(browserOf('changer'))).toBe(401)
    await browserOf('changer', 'cre\u0300me and more words')
  })

  test('guesses are counted before they are tried, by the address that the proxy saw', async () => {
    await addUser('guessed')
    const attempt = (forwarded: string, password: string) =>
      as({ 'X-Forwarded-For': forwarded }).post('/auth/sign-in', { body: { username: 'guessed', password } })
    const guesses = [1, 2, 3, 4, 5].map((n) => statusOf(attempt(`198.51.100.${n}, 192.0.2.1`, `guess ${n}`)))
    expect((await Promise.all(guesses)).sort()).toEqual([401, 401, 401, 429, 429])
    expect((await refusalOf(attempt('192.0.2.1', PASSWORD))).message).toBe(
      'Wrong passwords have passed the limit of 3 (TOOLCRIB_MAX_SIGN_IN_ATTEMPTS raises it). Try again in 15 minutes.',
    )
    expect((await attempt('192.0.2.2', PASSWORD)).id).toBe('guessed')
    expect(await audit({ action: 'sign-in.limit' })).toMatchObject([
      { address: '192.0.2.1', outcome: 'refused' },
    ])

    // As if other servers had seen 30 wrong passwords for this name.
    await server.withAccounts(async ({ attempts }) => {
      for (let n = 0; n < 27; n++) await attempts.add('user guessed ', 900)
    })
    expect(await statusOf(attempt('192.0.2.3', PASSWORD))).toBe(429)
  })
})

describe('tokens', () => {
  test('one is shown once, is not stored, and ends when revoked or expired', async () => {
    const browser = await browserOf('bob')
    const create = (body: object) => browser.post('/tokens', { body })
    const [first, second] = [await create({ label: 'CI \0 "x"', days: 2 }), await create({})]
    const me = ({ token }) => as({ Authorization: `bearer ${token}` }).get('/auth/me')
    expect(Date.parse(first.expires_at) - Date.parse(first.created_at)).toBeWithin(
      2 * 86_400_000,
      2 * 86_400_000 + 1000,
    )
    expect((await me(first)).id).toBe('bob')
    const { tokens } = await browser.get('/tokens')
    expect(tokens[1]).toMatchObject({ id: first.id, label: 'CI \0 "x"', last_used_at: expect.any(String) })
    const stored = await server.withAccounts(async ({ credentials, users }) =>
      JSON.stringify([await credentials.byId(first.id), await users.byName('bob'), await audit({})]),
    )
    expect(stored).toContain(first.id)
    for (const secret of [first.token, PASSWORD])
      expect(stored + JSON.stringify(tokens)).not.toContain(secret)

    expect(await statusOf(server.users.alice.api.json('DELETE', `/tokens/${first.id}`))).toBe(404)
    expect(await statusOf(server.users.alice.api.get('/tokens?user=bob'))).toBe(403)
    await browser.json('DELETE', `/tokens/${first.id}`)
    await server.withAccounts(({ credentials }) =>
      credentials.update(second.id, { expires_at: secondsFromNow(-1) }),
    )
    for (const ended of [first, second])
      expect((await refusalOf(me(ended))).message).toContain('toolcrib token create')
    expect((await refusalOf(create({ days: 366 }))).message).toContain('TOOLCRIB_MAX_TOKEN_DAYS')
    expect(await statusOf(server.users.bob.api.post('/tokens'))).toBe(403)
  })
})

describe('users', () => {
  test('a new user chooses a password by a link that works once', async () => {
    const added = await server.users.admin.api.post('/users', { body: { username: 'Newcomer' } })
    expect(added.password_link).toStartWith(`${PUBLIC}/welcome#`)
    const follow = (password: string) =>
      server.api.post('/auth/welcome', {
        body: { secret: secretOf(added.password_link), username: 'admin', password },
      })
    expect(await statusOf(follow('short'))).toBe(422)
    const outcomes = await Promise.allSettled([follow(PASSWORD), follow(PASSWORD)])
    expect(outcomes.map(({ value, reason }) => value?.id ?? reason.status).sort()).toEqual([404, 'newcomer'])
    await browserOf('newcomer')
  })

  test('disabling holds at once, and a reset ends every way in', async () => {
    const { admin, carol } = server.users
    const browser = await browserOf('carol')
    await admin.api.json('PATCH', '/users/carol', { body: { is_disabled: true } })
    expect((await refusalOf(carol.api.get('/auth/me'))).message).toContain('carol is disabled')
    expect(await statusOf(browserOf('carol'))).toBe(403)
    await admin.api.json('PATCH', '/users/carol', { body: { is_disabled: false } })
    expect((await carol.api.get('/auth/me')).id).toBe('carol')
    expect(await statusOf(browser.get('/auth/me'))).toBe(401)

    const again = await browserOf('carol')
    const { password_link } = await admin.api.post('/users/carol/reset')
    for (const ended of [carol.api, again]) expect(await statusOf(ended.get('/auth/me'))).toBe(401)
    expect(await statusOf(browserOf('carol'))).toBe(401)
    expect(await server.api.post('/auth/link', { body: { secret: secretOf(password_link) } })).toEqual({
      username: 'carol',
    })
    expect((await audit({ actor: 'admin', action: 'user.' })).slice(0, 3)).toMatchObject([
      { action: 'user.reset', target: 'carol' },
      { action: 'user.change', details: { is_disabled: false } },
      { action: 'user.change', details: { is_disabled: true }, address: '127.0.0.1' },
    ])
  })

  test('bad changes are refused', async () => {
    const { admin, alice } = server.users
    const patch = (api, name: string, body: object) => statusOf(api.json('PATCH', `/users/${name}`, { body }))
    expect(await patch(alice.api, 'alice', { is_admin: true })).toBe(403)
    expect(await patch(admin.api, 'admin', { is_admin: false })).toBe(409)
    expect(await patch(admin.api, 'local', { is_disabled: true })).toBe(409)
    expect(await patch(admin.api, 'bob', { disabled: true })).toBe(422)
    expect(await patch(admin.api, 'a%00', {})).toBe(404)
    for (const name of ['app:desk', 'a/b', '', '__proto__']) expect(await statusOf(addUser(name))).toBe(422)
    for (const name of ['LOCAL', 'bob']) expect(await statusOf(addUser(name))).toBe(409)
  })
})

test('an organisation keeps an admin, shares its namespace with users, and goes only when it owns nothing', async () => {
  const { admin, alice, bob } = server.users
  const setRole = ({ api }, name: string, role: string) =>
    api.json('PATCH', `/organizations/acme/members/${name}`, { body: { role } })
  const made = await alice.api.post('/organizations', { body: { slug: 'acme', display_name: 'Acmé <Ltd>' } })
  expect(made).toMatchObject({
    slug: 'acme',
    display_name: 'Acmé <Ltd>',
    members: [{ user_id: 'alice', role: 'admin' }],
  })
  expect(await statusOf(bob.api.post('/organizations', { body: { slug: 'alice' } }))).toBe(409)
  expect(await statusOf(addUser('acme'))).toBe(409)
  expect(await statusOf(bob.api.get('/organizations/acme'))).toBe(404)
  expect(await statusOf(setRole(bob, 'bob', 'admin'))).toBe(404)
  expect([
    (await bob.api.get('/organizations')).total,
    (await admin.api.get('/organizations')).total,
  ]).toEqual([0, 1])

  await setRole(alice, 'bob', 'user')
  expect((await bob.api.get('/auth/me')).organizations).toEqual([{ slug: 'acme', role: 'user' }])
  expect(await statusOf(setRole(bob, 'bob', 'admin'))).toBe(403)
  expect(await statusOf(bob.api.json('DELETE', '/organizations/acme'))).toBe(403)
  expect(await statusOf(setRole(alice, 'alice', 'user'))).toBe(409)
  expect(await statusOf(setRole(alice, 'bob', 'owner'))).toBe(422)
  await bob.api.json('DELETE', '/organizations/acme/members/bob')

  const shared = await deploy(
    alice.api,
    pythonPackage('shared', 'def one():\n    return 1'),
    '/packages/from-zip?owner=acme',
  )
  expect((await refusalOf(alice.api.json('DELETE', '/organizations/acme'))).message).toBe(
    'acme still owns packages. Remove them first.',
  )
  await alice.api.json('DELETE', `/packages/${shared.package.id}`)
  await alice.api.json('DELETE', '/organizations/acme')
  expect((await bob.api.post('/organizations', { body: { slug: 'acme' } })).members).toHaveLength(1)
})

describe('apps', () => {
  const routes = `
    if (url.pathname === '/headers') return Response.json(request.headers, { headers: [['Set-Cookie', '__Host-toolcrib_visit=x'], ['Set-Cookie', 'own=1']] })
    if (url.pathname === '/me') return fetch(process.env.TOES_URL + '/api/auth/me')
    if (url.pathname === '/users') return fetch(new Request(process.env.TOES_URL + '/api/users'))
    if (url.pathname === '/elsewhere') return fetch('http://127.0.0.1:' + server.port + '/headers')
    if (url.pathname === '/socket' && server.upgrade(request)) return
    if (url.pathname === '/news') return new Response(new ReadableStream({ start: (out) => out.enqueue('data: 1\\n\\n') }), { headers: { 'Content-Type': 'text/event-stream' } })`
  const send = (url: string, headers: Record<string, string> = {}) => {
    const { host, pathname, search } = new URL(url)
    return fetch(server.url + pathname + search, { headers: { Host: host, ...headers }, redirect: 'manual' })
  }
  const DESK = 'https://desk.apps.example.test'
  const bearer = (name: 'admin' | 'bob') => ({ Authorization: `Bearer ${server.users[name].token}` })
  const locationOf = (reply: Response) => reply.headers.get('location') as string

  beforeAll(async () => {
    for (const name of ['desk', 'other'])
      await deploy(server.users.admin.api, bunApp(name, { routes, manifest: { toes: { tool: true } } }))
  })

  test('a ticket opens one app, once, until the session ends', async () => {
    const first = await send(`${DESK}/page?a=1`, { Accept: 'text/html' })
    expect(locationOf(first)).toBe(`${PUBLIC}/enter/desk/page?a=1`)
    expect(locationOf(await send(locationOf(first)))).toBe('/sign-in?next=%2Fenter%2Fdesk%2Fpage%3Fa%3D1')
    expect((await send(locationOf(first), { Cookie: await signInCookie(server.url, 'bob') })).status).toBe(
      404,
    )

    const session = { Cookie: await signInCookie(server.url, 'admin') }
    const ticket = async () => locationOf(await send(locationOf(first), session))
    expect((await send((await ticket()).replace('desk', 'other'))).status).toBe(403)
    const link = await ticket()
    const traded = await send(link)
    expect((await send(link)).status).toBe(403)
    const visit = { Cookie: traded.headers.get('set-cookie')?.split(';')[0] as string }
    expect((await send(DESK + locationOf(traded))).status).toBe(403)
    expect(locationOf(await send(DESK + locationOf(traded), visit))).toBe('/page?a=1')
    expect(await (await send(DESK, visit)).text()).toBe('desk')
    expect((await send('https://other.apps.example.test', visit)).status).toBe(401)
    expect((await send(DESK, { ...visit, Origin: 'https://other.apps.example.test' })).status).toBe(401)
    expect(await statusOf(as({ Cookie: visit.Cookie.replace('visit', 'session') }).get('/auth/me'))).toBe(401)

    const greeting = (headers: object) => {
      const socket = new WebSocket(`${server.url.replace('http', 'ws')}/socket`, {
        headers: { Host: new URL(DESK).host, ...headers },
      })
      return new Promise((resolve) => {
        socket.onmessage = ({ data }) => resolve(data)
        socket.onclose = () => resolve('refused')
      }).finally(() => socket.close())
    }
    expect(await greeting({ ...visit, Origin: DESK })).toBe('welcome')
    expect(await greeting({ ...visit, Origin: 'https://example.org' })).toBe('refused')
    expect(await greeting({})).toBe('refused')

    await as(session).post('/auth/sign-out')
    expect((await send(DESK, visit)).status).toBe(401)
  })

  test('an app sees its own cookies, and none of our credentials', async () => {
    const reply = await send(`${DESK}/headers`, {
      ...bearer('admin'),
      Cookie: 'toolcrib_session=a; own=1; __Host-toolcrib_visit=b',
    })
    const seen = await reply.json()
    expect([seen.cookie, seen.authorization, seen['x-forwarded-proto']]).toEqual([
      'own=1',
      undefined,
      'https',
    ])
    expect(reply.headers.getSetCookie()).toEqual(['own=1'])
    const byPath = await (
      await send(`${PUBLIC}/api/tools/desk/headers`, { ...bearer('admin'), Cookie: 'a=b' })
    ).json()
    expect([byPath.cookie, byPath.authorization]).toEqual([undefined, undefined])
  })

  test('its process calls the API as itself, with a bare fetch, and tells nobody else its token', async () => {
    const get = (path: string) => send(DESK + path, bearer('admin'))
    expect(await (await get('/me')).json()).toMatchObject({ preferred_username: 'app:desk', roles: ['app'] })
    expect((await get('/users')).status).toBe(403)
    expect(await (await get('/elsewhere')).json()).not.toHaveProperty('authorization')
  })

  test('what is open ends with the token that opened it, and only that', async () => {
    const browser = await browserOf('admin')
    const { id, token } = await browser.post('/tokens')
    const doomed = { Authorization: `Bearer ${token}` }
    async function openSocket(headers: object) {
      const socket = new WebSocket(`${server.url.replace('http', 'ws')}/socket`, {
        headers: { Host: new URL(DESK).host, ...headers },
      })
      await once(socket, 'message')
      return socket
    }
    const kept = await openSocket(bearer('admin'))
    const closed = once(await openSocket(doomed), 'close')
    const ways = [`${DESK}/news`, `${PUBLIC}/api/tools/desk/news`, `${PUBLIC}/api/apps/desk/logs/stream`]
    const streams = await Promise.all(ways.map((way) => send(way, doomed)))
    await browser.json('DELETE', `/tokens/${id}`)

    expect((await closed)[0].code).toBe(1008)
    for (const stream of streams) expect(await stream.text()).toStartWith('data: ')
    kept.send('still here')
    expect((await once(kept, 'message'))[0].data).toBe('still here')
    kept.close()
  })

  test('every way to it follows its visibility at once', async () => {
    const ways = ['https://other.apps.example.test/', `${PUBLIC}/tool/other`, `${PUBLIC}/api/tools/other/`]
    const statuses = (headers?: Record<string, string>) =>
      Promise.all(ways.map(async (way) => (await send(way, headers)).status))
    expect(await statuses()).toEqual([401, 404, 404])
    expect((await send('https://missing.apps.example.test/')).status).toBe(401)
    expect(await statuses(bearer('bob'))).toEqual([404, 404, 404])
    await server.users.admin.api.json('PATCH', '/packages/other/visibility', {
      body: { visibility: 'public' },
    })
    expect(await statuses()).toEqual([200, 302, 200])
  })
})
