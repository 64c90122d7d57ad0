import { afterAll, beforeAll, expect, test } from 'bun:test'
import { randomBytes } from 'node:crypto'
import { bunApp, textOf, visit } from './support/apps'
import { eventually } from './support/eventually'
import { deploy } from './support/packages'
import { startTestServer, type TestServer } from './support/server'

const ROUTES = `
if (url.pathname === '/socket') {
  const offered = request.headers.get('sec-websocket-protocol')?.split(', ').at(-1)
  if (server.upgrade(request, offered ? { headers: { 'Sec-WebSocket-Protocol': offered } } : {})) return
}
if (url.pathname.includes('seen')) return Response.json({ url: request.url, headers: request.headers })
if (url.pathname === '/echo') return new Response(await request.bytes(), { status: 201 })
if (url.pathname === '/packed') return new Response(Bun.gzipSync('packed'), { headers: { 'Content-Encoding': 'gzip' } })
if (url.pathname === '/away') {
  return new Response(null, { status: 303, headers: [['Location', '/elsewhere'], ['Set-Cookie', 'a=1'], ['Set-Cookie', 'b=2']] })
}
if (url.pathname === '/events') {
  const stream = new ReadableStream({ start: (out) => void (globalThis.out = out).enqueue('data: first\\n\\n'), cancel: () => void (globalThis.out = null) })
  return new Response(stream, { headers: { 'Content-Type': 'text/event-stream' } })
}
if (url.pathname === '/emit') return Response.json(globalThis.out ? (globalThis.out.enqueue('data: next\\n\\n'), true) : false)
if (url.pathname === '/half') return new Response(new ReadableStream({ start: (out) => out.enqueue('half') }))
if (url.pathname === '/exit') process.exit(3)
if (url.pathname === '/host') return fetch(process.env.TOES_URL + '/api/apps')`

let server: TestServer
let port: string
beforeAll(async () => {
  server = await startTestServer({
    env: { TOOLCRIB_APP_DOMAIN: 'apps.test', TOOLCRIB_APP_RETRY_SECONDS: '0.01' },
  })
  port = new URL(server.url).port
  await Promise.all([
    deploy(server.api, bunApp('site', { routes: ROUTES })),
    deploy(server.api, bunApp('code', { routes: ROUTES, manifest: { toes: { tool: 'Files' } } })),
  ])
})
afterAll(() => server.stop())

function connect(path: string, protocols: string[] = []) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, {
    protocols,
    headers: { Host: `site.localhost:${port}` },
  })
  const received: unknown[] = []
  socket.onmessage = ({ data }) => received.push(data)
  return { socket, received, closed: new Promise<CloseEvent>((resolve) => (socket.onclose = resolve)) }
}

test('an app sees its own address, under the base domain too', async () => {
  const Host = `SITE.apps.test:${port}`
  const seen = await (
    await visit(server, '', '/seen/a%2Fb?x=%20&y', { headers: { Host, Cookie: 'c=1' } })
  ).json()
  expect(seen.url).toBe(`http://site.apps.test:${port}/seen/a%2Fb?x=%20&y`)
  expect(seen.headers).toMatchObject({ cookie: 'c=1', 'x-forwarded-host': Host })
})

test('bodies, encodings, redirects and cookies pass untouched', async () => {
  for (const size of [0, 10, 5_000_000]) {
    const body = randomBytes(size)
    const reply = await visit(server, 'site', '/echo', { method: 'PUT', body })
    expect([reply.status, body.equals(await reply.bytes())]).toEqual([201, true])
  }
  const packed = await visit(server, 'site', '/packed', { decompress: false })
  expect(packed.headers.get('content-encoding')).toBe('gzip')
  expect(await packed.bytes()).toEqual(Bun.gzipSync('packed'))
  const { status, headers } = await visit(server, 'site', '/away', { redirect: 'manual' })
  expect([status, headers.get('location'), headers.getSetCookie()]).toEqual([
    303,
    '/elsewhere',
    ['a=1', 'b=2'],
  ])
  expect((await visit(server, 'site', '/', { method: 'HEAD' })).headers.get('content-length')).toBe('4')
})

test('events pass as they come, and the app learns that the reader has left', async () => {
  const leaving = new AbortController()
  const { body } = await visit(server, 'site', '/events', { signal: leaving.signal })
  const reader = body.pipeThrough(new TextDecoderStream()).getReader()
  expect((await reader.read()).value).toBe('data: first\n\n')
  await visit(server, 'site', '/emit')
  expect((await reader.read()).value).toBe('data: next\n\n')
  leaving.abort()
  await eventually(async () => (await textOf(server, 'site', '/emit')) === 'false')
})

test('a WebSocket passes its protocol, text, bytes and close', async () => {
  const { socket, received, closed } = connect('/socket', ['old', 'new'])
  await eventually(() => received.length > 0)
  const bytes = randomBytes(3_000_000)
  for (const message of ['é', bytes, 'bye']) socket.send(message)
  expect(await closed).toMatchObject({ code: 4321, reason: 'as asked' })
  expect([socket.protocol, received[0], received[1], bytes.equals(received[2])]).toEqual([
    'new',
    'welcome',
    'é',
    true,
  ])

  const refused = connect('/not-a-socket')
  await refused.closed
  expect(refused.received).toEqual([])
})

test('a restart ends endless connections, so that their clients come back', async () => {
  const { received, closed } = connect('/socket')
  const events = await visit(server, 'site', '/events')
  await eventually(() => received.length > 0)
  await server.api.post('/apps/site/restart')
  expect((await closed).code).toBe(1012)
  expect(await events.text()).toBe('data: first\n\n')
})

test("an app's process may call the host, and its page may not", async () => {
  expect(await (await visit(server, 'site', '/host')).json()).toMatchObject([
    { name: 'code', tool: 'Files' },
    { name: 'site' },
  ])
  const headers = { Origin: `http://site.localhost:${port}` }
  for (const path of ['/api/apps/code/stop', '/api/tools/code/echo']) {
    expect((await fetch(server.url + path, { method: 'POST', headers })).status).toBe(403)
  }
  expect(await textOf(server, 'site', '/api/packages')).toBe('site')
  expect((await visit(server, 'nothing', '/api/packages')).status).toBe(404)
})

test("a tool is reached through the host, but never as a page of the dashboard's origin", async () => {
  const get = (path: string, headers = {}) => fetch(server.url + path, { headers, redirect: 'manual' })
  const origin = `http://code.apps.test:${port}`
  const redirect = await get('/tool/code?app=site&version=1')
  expect([redirect.status, redirect.headers.get('location')]).toEqual([302, `${origin}/?app=site&version=1`])
  expect((await get('/tool/site')).status).toBe(404)

  const seen = await get('/api/tools/code/seen?a=1', { Cookie: 'session=1', Authorization: 'Bearer x' })
  expect(seen.headers.get('content-security-policy')).toStartWith('sandbox;')
  const { url, headers } = await seen.json()
  expect([url, headers.cookie, headers.authorization]).toEqual([
    `${server.url}/seen?a=1`,
    undefined,
    undefined,
  ])
  expect((await get('/api/tools/code/away')).headers.getSetCookie()).toEqual([])
  expect((await get('/api/tools/code/page', { 'Sec-Fetch-Mode': 'navigate' })).headers.get('location')).toBe(
    `${origin}/page`,
  )
  expect((await get('/')).headers.get('content-security-policy')).toContain(
    `frame-src 'self' http://*.apps.test:${port}`,
  )
})

test('a reply that the app breaks off is not passed for a whole one', async () => {
  const half = await visit(server, 'site', '/half')
  const outcome = half.text().catch(() => 'broken off')
  expect((await visit(server, 'site', '/exit', { method: 'POST' })).status).toBe(502)
  expect(await outcome).toBe('broken off')
})
