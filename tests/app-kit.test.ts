import { afterAll, beforeAll, describe, expect, setDefaultTimeout, test } from 'bun:test'
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { Toolcrib, ToolcribError } from '../kit/client'
import { on } from '../kit/toes/tools'
import { bunApp, running, textOf } from './support/apps'
import { runCli } from './support/cli'
import { eventually } from './support/eventually'
import { temporaryFolder, writeFiles } from './support/folders'
import { deploy, pythonPackage } from './support/packages'
import { startTestServer, type TestServer } from './support/server'

setDefaultTimeout(120_000)

const CODE = `
import time
def echo(big, huge, word): return {"big": big + 1, "huge": [huge, -huge], "word": word}
def square(side): return {"area": side * side}
def shout(note):
    from pathlib import Path
    out = Path("/tmp/loud.txt")
    out.write_text(note.read_text().upper())
    return {"loud": out}
def fail(): raise ValueError("too thin")
def nap(): time.sleep(100)
`
const functions = {
  echo: {
    inputs: { big: 'Integer', huge: 'Float', word: 'String' },
    outputs: { big: 'Integer', huge: 'list[Float]', word: 'String' },
  },
  square: {
    inputs: { side: { type: 'Length', unit: 'mm' } },
    outputs: { area: { type: 'Area', unit: 'mm²' } },
  },
  shout: { inputs: { note: 'File' }, outputs: { loud: 'File' } },
}

let server: TestServer
let client: Toolcrib
const toolcrib = (args: string[], cwd?: string) => runCli(args, { home: server.home, cwd })
const failureOf = (call) => call.then(() => null).catch((error) => error)

beforeAll(async () => {
  server = await startTestServer()
  client = new Toolcrib(server.url)
  await deploy(server.api, pythonPackage('sums', CODE, { functions }))
})
afterAll(() => server.stop())

describe('the client', () => {
  test('changes no number, either way', async () => {
    const { outputs } = await client.run('sums', 'echo', { big: 2n ** 64n, huge: Infinity, word: 'NaN' })
    expect(outputs).toEqual({ big: 2n ** 64n + 1n, huge: [Infinity, -Infinity], word: 'NaN' })
  })

  test('gives the outputs of a function and of a workflow with their units', async () => {
    expect(await client.run('sums', 'square', { side: '2 cm' })).toMatchObject({
      outputs: { area: 400 },
      units: { area: 'mm²' },
    })
    const yaml = JSON.stringify({
      workflow: 'plate',
      inputs: { side: { type: 'Length', unit: 'm' } },
      nodes: { face: { function: 'sums/square', with: { side: 'inputs.side' } } },
    })
    await server.api.post('/workflow-files/import', { body: { yaml } })
    expect(await client.runWorkflow('plate', { side: 0.5 })).toMatchObject({
      outputs: { face: { area: 250_000 } },
      units: { face: { area: 'mm²' } },
    })
  })

  test('sends and fetches files', async () => {
    const note = Bun.file(join(temporaryFolder({ 'note.txt': 'quiet' }), 'note.txt'))
    const { files } = await client.run('sums', 'shout', { note })
    expect(await (await client.download(files.loud)).text()).toBe('QUIET')
  })

  test('tells a refusal from a failure', async () => {
    const refused = await failureOf(client.run('sums', 'square', { side: '2 kg' }))
    expect(refused).toBeInstanceOf(ToolcribError)
    expect(refused).toMatchObject({ kind: 'refused', id: undefined, message: expect.stringContaining('kg') })
    expect(refused.problems).toHaveLength(1)
    expect(await failureOf(client.run('sums', 'fail'))).toMatchObject({
      kind: 'failed',
      id: expect.any(String),
      message: expect.stringMatching(/^sums\/fail failed: .*too thin/),
    })
  })

  test('a signal cancels the job', async () => {
    const leave = new AbortController()
    const ended = failureOf(client.run('sums', 'nap', {}, leave))
    const naps = async () => (await server.api.get('/jobs', { query: { function: 'nap' } })).jobs
    await eventually(async () => (await naps()).length)
    leave.abort()
    expect((await ended).name).toBe('AbortError')
    expect((await naps())[0].status).toBe('cancelled')
  })
})

test.each([
  ['bare', '/', 'Hello from my-bare.'],
  ['ssr', '/?name=<Ada>', '<h1>Hello, &lt;Ada&gt;</h1>'],
  ['tool', '/?app=my-tool', 'my-tool is running.'],
])('the %s template deploys as `new` makes it', async (template, path, expected) => {
  const [cwd, name] = [temporaryFolder(), `my-${template}`]
  expect((await toolcrib(['new', name, '--template', template], cwd)).stdout).toContain(`app open ${name}`)
  expect((await toolcrib(['deploy', name], cwd)).code).toBe(0)
  await running(server, name)
  expect(await textOf(server, name, path)).toContain(expected)
})

test("`new` refuses an app's name that is no host name", async () => {
  const { code, stderr } = await toolcrib(['new', 'My_App', '--template', 'spa'], temporaryFolder())
  expect([code, stderr]).toEqual([2, expect.stringContaining('"My_App" cannot name an app.')])
})

test('the code tool shows nothing outside an app, and no .env', async () => {
  await toolcrib(['deploy', join(import.meta.dir, '../examples/code')])
  await deploy(server.api, bunApp('subject', { files: { 'old.txt': Buffer.from('20 °C', 'latin1') } }))
  await Promise.all([running(server, 'code'), running(server, 'subject')])
  const folder = join(server.home, 'apps/subject/current')
  writeFiles(folder, { '.env': 'SECRET', 'sub/.ENV.local': 'SECRET', 'a.bin': '\0' })
  writeFiles(server.home, { 'apps/subject/outside.txt': 'SECRET' })
  symlinkSync('.env', join(folder, 'to-env'))
  symlinkSync('..', join(folder, 'up'))
  const shown = (query) => textOf(server, 'code', `/?${new URLSearchParams({ app: 'subject', ...query })}`)

  for (const file of ['.env', 'sub/.ENV.local', 'to-env', '../outside.txt', 'up/outside.txt', 'a\0b'])
    expect(await shown({ file })).toContain('There is no such file')
  for (const query of [{ version: '.' }, { app: '../apps/subject' }])
    expect(await shown({ ...query, file: 'outside.txt' })).toContain('No files of')
  const names = [...(await shown({})).matchAll(/<span>(.*?)</g)].map(([, name]) => name)
  expect(names).toEqual(['sub/', 'a.bin', 'index.ts', 'old.txt', 'package.json'])
  expect(await shown({ file: 'old.txt' })).toContain('20 °C')
  expect(await shown({ file: 'a.bin' })).toContain('This file is not text.')
})

test('`on` hears its types, also from a server that came back, which the client says is gone', async () => {
  await deploy(server.api, bunApp('watched'))
  await running(server, 'watched')
  const { home, url } = server
  await server.stop()
  expect(await failureOf(client.run('sums', 'fail'))).toMatchObject({
    kind: 'unreachable',
    message: expect.stringContaining(`Toolcrib does not answer at ${url}.`),
  })

  const heard = []
  process.env.TOES_URL = url
  const leave = on('app:stop', (event) => heard.push(event))
  delete process.env.TOES_URL
  server = await startTestServer({ home, args: ['--port', new URL(url).port] })
  await eventually(async () => {
    for (const verb of ['start', 'stop']) await server.api.post(`/apps/watched/${verb}`)
    return heard.length
  }).finally(leave)
  for (const event of heard)
    expect(event).toEqual({ type: 'app:stop', app: 'watched', time: expect.any(Number) })
})
