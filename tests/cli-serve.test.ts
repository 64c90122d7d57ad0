import { expect, test } from 'bun:test'
import { join } from 'node:path'
import { cliWith, kit } from './cli.test-support'
import { runCli, startCli } from './support/cli'
import { eventually } from './support/eventually'
import { temporaryFolder, writeFiles } from './support/folders'
import { startTestServer } from './support/server'

test.each(['SIGINT', 'SIGTERM'] as const)(
  'serve prints its address, and %s stops it cleanly',
  async (signal) => {
    const { child, seen, ended } = startCli(['serve', '--port', '0', '--no-examples', '--json'])
    await eventually(() => seen.stdout.endsWith('}\n'))
    const { url } = JSON.parse(seen.stdout)
    expect((await fetch(`${url}/api/health`)).status).toBe(200)
    child.kill(signal)
    const { code, stdout } = await ended
    expect([code, JSON.parse(stdout).url]).toEqual([0, url])
    await expect(fetch(`${url}/api/health`)).rejects.toThrow()
  },
)

test('a port in use is named, with the way out', async () => {
  await using other = Bun.serve({ hostname: '127.0.0.1', port: 0, fetch: () => new Response() })
  const { code, stderr } = await runCli(['serve', '--port', String(other.port), '--no-examples'])
  expect(stderr).toMatch(new RegExp(`${other.port}.*in use.*--port`))
  expect(code).toBe(2)
})

test('TOOLCRIB_URL reaches a server on another home, which serves --tools from a relative path', async () => {
  const cwd = temporaryFolder()
  writeFiles(`${cwd}/tools/live`, kit('live'))
  const server = await startTestServer({ cwd, args: ['--tools', 'tools'] })
  try {
    for (const TOOLCRIB_URL of [server.url, `${server.url}/api/`]) {
      const cli = cliWith({ env: { TOOLCRIB_URL } })
      await eventually(async () => (await cli.json(['list'])).packages[0]?.status === 'ready')
      expect((await cli.json(['run', 'live', 'stress', 'force=6', 'area=3'])).result).toEqual({ stress: 2 })
    }
  } finally {
    await server.stop()
  }
  const gone = await runCli(['list'], { env: { TOOLCRIB_URL: server.url } })
  expect(gone.stderr).toContain(`The server at ${server.url} does not answer`)
  expect(gone.code).toBe(1)
})

test('kill -9 of the launcher ends the server, a waiting run says so, and the home works on', async () => {
  const server = await startTestServer()
  const cli = cliWith({ home: server.home })
  const running = cli.start(['run', temporaryFolder(kit('kit')), 'wait'])
  await eventually(() => running.seen.stderr.includes('waiting')).finally(server.kill)
  const { code, stderr } = await running.ended
  expect(stderr).toContain('The connection to the server broke')
  expect(code).toBe(1)
  await expect(fetch(`${server.url}/api/health`)).rejects.toThrow()
  expect((await cli.json(['jobs'])).total).toBe(1)
})

test('tokens travel in the header and the body, and are never printed', async () => {
  const received: unknown[] = []
  await using mock = Bun.serve({
    hostname: '127.0.0.1',
    port: 0,
    async fetch(request) {
      received.push([request.headers.get('Authorization'), (await request.json()).git_token])
      return Response.json({ detail: { message: 'No such repository.', problems: [] } }, { status: 422 })
    },
  })
  const env = { TOOLCRIB_URL: mock.url.href, TOOLCRIB_TOKEN: 'api-secret', TOOLCRIB_GIT_TOKEN: 'env-secret' }
  const deploy = ['deploy', `${mock.url}tool.git`]
  const refused = { code: 1, stdout: '', stderr: 'No such repository.\n' }
  expect(await runCli(deploy, { env })).toEqual(refused)
  expect(await runCli([...deploy, '--token-stdin'], { env, stdin: 'piped-secret\r\n' })).toEqual(refused)
  expect(received).toEqual([
    ['Bearer api-secret', 'env-secret'],
    ['Bearer api-secret', 'piped-secret'],
  ])
})

test('an address that is not Toolcrib is called so', async () => {
  await using mock = Bun.serve({ hostname: '127.0.0.1', port: 0, fetch: () => new Response('<html>') })
  const { code, stderr } = await runCli(['list'], { env: { TOOLCRIB_URL: mock.url.href } })
  expect(stderr).toContain('is not a Toolcrib server')
  expect(code).toBe(1)
  expect((await runCli(['list'], { env: { TOOLCRIB_URL: 'not an address' } })).code).toBe(2)
})

test('npm start passes its arguments to serve, and SIGTERM to npm stops the server', async () => {
  const command = ['npm', 'start', '--prefix', join(import.meta.dir, '..'), '--']
  const { child, seen, ended } = startCli(['--port', '0', '--no-examples'], { command })
  const url = await eventually(() => seen.stdout.match(/ready at (\S+)\n/)?.[1]).finally(() => child.kill())
  await ended
  expect(url).not.toEndWith(':7860')
  await expect(fetch(`${url}/api/health`)).rejects.toThrow()
})
