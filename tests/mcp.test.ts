import { afterAll, beforeAll, describe, expect, test } from 'bun:test'
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import type { Client } from '@modelcontextprotocol/client'
import Ajv2020 from 'ajv/dist/2020'
import {
  closeClients,
  connectOverHttp,
  inThisProcess,
  nextListChange,
  overStdio,
  use,
} from './mcp.test-support'
import { temporaryFolder } from './support/folders'
import { deploy, endOf, getJob, pythonPackage } from './support/packages'
import { startTestServer, type TestServer } from './support/server'
import { scripted } from './support/services'
import { getRun, save, step, steps } from './support/workflows'

const CODE = `
import math
from pathlib import Path

def stress(force, diameter):
    if force == 13:
        raise ValueError("unlucky load")
    stress = force / (math.pi * diameter**2 / 4)
    return {"stress": stress, "safety": 235 / stress if stress else math.inf}

def successor(n: int):
    return n + 1

def series(count: int):
    return {"values": [i + 0.5 for i in range(count)], "count": count}

def lever(load, σ):
    return {"load": load, "σ": σ}

def twice(n):
    return n * 2

def picture():
    Path("out/artifacts/dot.png").write_bytes(bytes([137, 80, 78, 71, 0, 255]))
    return {}
`

const rods = (version = '1.0.0', unit = 'MPa') =>
  pythonPackage('rods', CODE, {
    version,
    functions: {
      stress: {
        description: 'Axial stress in a round rod.',
        inputs: {
          force: { type: 'Force' },
          diameter: { type: 'Length', unit: 'mm', description: 'Outer diameter' },
        },
        outputs: { stress: { type: 'Stress', unit }, safety: { type: 'Float' } },
      },
      lever: {
        inputs: { load: { type: 'Torsor' }, σ: { type: 'Stress' } },
        outputs: { load: { type: 'Torsor' }, σ: { type: 'Stress' } },
      },
    },
  })

let server: TestServer

const overHttp = (mode: 'legacy' | 'auto' = 'auto', query = '') =>
  connectOverHttp(`${server.url}/api/mcp${query}`, mode)

const newestJob = async () => (await server.api.get('/jobs?limit=1')).jobs[0]

const files = temporaryFolder({ 'loads.csv': 'a\nb\n' })
let http: Client
let stdio: Client

beforeAll(async () => {
  server = await startTestServer()
  await deploy(server.api, rods())
  await deploy(server.api, steps())
  await save(
    server.api,
    'plate',
    { face: step('square', { side: 'inputs.side' }) },
    { side: { type: 'Length' } },
  )
  await save(server.api, 'sheet', { made: step('write', {}, { x: 3, kind: 'csv' }) })
  await save(server.api, 'broken', { fine: step('gap'), flip: step('invert', {}, { x: 0 }) })
  await server.api.post('/workflows', { body: { slug: 'unsaved' } })
  http = await overHttp()
  stdio = await overStdio({ TOOLCRIB_HOME: temporaryFolder(), TOOLCRIB_URL: server.url }, ['--files', files])
})

afterAll(async () => {
  await closeClients()
  await server.stop()
})

describe.each([
  ['HTTP', async () => http],
  ['HTTP, with the handshake of 2025', () => overHttp('legacy')],
  ['standard input', async () => stdio],
])('over %s', (_, open) => {
  test('a function is a tool with its schema, units and description', async () => {
    const { tools } = await (await open()).listTools()
    const tool = tools.find(({ name }) => name === 'rods__stress')
    expect(tool.description).toStartWith('Axial stress in a round rod.')
    expect(tool.description).toContain('- stress: Stress, in MPa')
    expect(tool.inputSchema.required).toEqual(['force', 'diameter'])
    expect(tool.inputSchema.properties.diameter.description).toBe(
      'Outer diameter. Length: a number in mm, or text with a unit, such as "2 mm".',
    )
    const ajv = new Ajv2020({ allowUnionTypes: true })
    expect(ajv.validate(tool.inputSchema, { force: '10 kN', diameter: 12 })).toBe(true)
    for (const { name, inputSchema, outputSchema = {} } of tools) {
      expect(name).toMatch(/^[\w-]{1,64}$/)
      for (const key of Object.keys(inputSchema.properties)) expect(key).toMatch(/^[\w.-]{1,64}$/)
      expect([ajv.validateSchema(inputSchema), ajv.validateSchema(outputSchema)]).toEqual([true, true])
    }
    const workflows = tools.map(({ name }) => name).filter((name) => name.startsWith('workflow__'))
    expect(workflows).toEqual(['workflow__broken', 'workflow__plate', 'workflow__sheet'])
  })

  test('a result has units, and leads to its job', async () => {
    const result = await use(await open(), 'rods__stress', { force: '10 kN', diameter: '0.02 m' })
    expect(result.outputs.stress).toBeCloseTo(100 / Math.PI, 12)
    expect(result).toMatchObject({
      isError: false,
      version: '1.0.0',
      units: { stress: 'MPa' },
      inputs: { force: 10_000, diameter: 20 },
      input_units: { force: 'N', diameter: 'mm' },
    })
    expect(result.text).toStartWith(`Job ${result.job_id} of rods@1.0.0/stress completed.`)
    expect(result.text).toContain(`stress = ${result.outputs.stress} MPa`)
    const job = await getJob(server.api, result.job_id)
    expect([job.result, job.checksum]).toEqual([result.outputs, result.checksum])
  })

  test('bad input and a failed job are tool errors that name the cause', async () => {
    const client = await open()
    const bad = await use(client, 'rods__stress', { diameter: '12 kN', forse: 1 })
    expect(bad.isError).toBe(true)
    expect(bad.text).toContain('diameter needs a Length, but 12 kN is a Force')
    expect(bad.text).toContain('Did you mean "force"?')
    const failed = await use(client, 'rods__stress', { force: 13, diameter: 1 })
    expect(failed).toMatchObject({ isError: true, status: 'failed', error: 'ValueError: unlucky load' })
    expect(failed.text).toContain(failed.job_id)
    expect(failed.outputs).toBeUndefined()
    await expect(use(client, 'rods__stres')).rejects.toThrow('Did you mean "rods__stress"?')
  })
})

test('the two handshakes are both tried here', async () => {
  expect(http.getNegotiatedProtocolVersion()).toStartWith('2026')
  expect(stdio.getNegotiatedProtocolVersion()).toStartWith('2025')
})

test('no number changes on its way', async () => {
  const unloaded = await use(http, 'rods__stress', { force: 0, diameter: 1 })
  expect(unloaded.outputs).toEqual({ stress: 0, safety: 'Infinity' })
  const exact = await use(http, 'rods__successor', { n: '9007199254740994' })
  expect(exact.outputs).toEqual({ result: '9007199254740995' })
  const rounded = await use(http, 'rods__successor', { n: 2 ** 53 + 1 })
  expect(rounded.text).toBe('n is too large to arrive exactly as a JSON number. Give it as text, in quotes.')
  expect((await use(http, 'rods__twice', { n: 2 ** 53 + 1 })).text).toContain('text would stay text')
  const large = await use(http, 'rods__stress', { force: 1.2345678901234567e20, diameter: 1 })
  expect(large.inputs.force).toBe(1.2345678901234567e20)
})

test('fields have their own units, and an input with an illegal name has a legal one', async () => {
  const { inputSchema } = (await http.listTools()).tools.find(({ name }) => name === 'rods__lever')
  const load = { F: ['1 kN', 0, 0], M: [0, 0, '500 N·mm'] }
  const result = await use(http, 'rods__lever', { load, [inputSchema.required[1]]: '2 MPa' })
  expect(result.outputs).toEqual({ load: { F: [1000, 0, 0], M: [0, 0, 0.5] }, σ: 2e6 })
  expect(result.units).toEqual({ 'load.F': 'N', 'load.M': 'N·m', σ: 'Pa' })
  expect(result.text).toContain('(load.F in N, load.M in N·m)')
})

test('a huge output is left out, and read in parts that cut no number', async () => {
  const { job_id: id, outputs, omitted, text } = await use(http, 'rods__series', { count: 8000 })
  expect([outputs, omitted]).toEqual([{ count: 8000 }, ['values']])
  expect(text).toContain('a list of 8000 items')
  const parts = []
  for (let offset = 0; !Number.isNaN(offset); ) {
    const part = await use(http, 'read_output', { id, name: 'values', offset })
    parts.push(part.text)
    offset = Number(part.content[1].text.match(/next offset is (\d+)/)?.[1])
  }
  expect(parts.map((part) => part.at(-1))).toEqual([',', ',', ']'])
  expect(JSON.parse(parts.join(''))).toEqual(Array.from({ length: 8000 }, (_, i) => i + 0.5))
})

test('a workflow is a tool, and its result leads to its run', async () => {
  const result = await use(stdio, 'workflow__plate', { side: '500 mm' })
  expect(result).toMatchObject({ version: '1', outputs: { 'face.area': 0.25 }, units: { 'face.area': 'm²' } })
  expect((await getRun(server.api, result.run_id)).workflow_slug).toBe('plate')
  expect((await use(http, 'get_result', { id: result.run_id })).text).toBe(result.text)
  const failed = await use(http, 'workflow__broken')
  expect(failed).toMatchObject({ isError: true, failed_node: 'flip' })
  expect(failed.text).toContain('ZeroDivisionError')
  expect(failed.text).not.toContain('12.5')
})

test('a file goes in as text, as base64, or from an earlier result', async () => {
  const rows = async (table) => (await use(http, 'steps__count', { table })).outputs.x
  expect(await rows({ filename: 'é "1".csv', text: 'a\n' })).toBe(1)
  expect(await rows({ filename: 'a.csv', base64: btoa('a\nb\n') })).toBe(2)
  const made = await use(http, 'workflow__sheet')
  const { uri } = made.files['made.table']
  expect(await rows({ uri })).toBe(3)
  expect((await http.readResource({ uri })).contents).toEqual([
    { uri, mimeType: 'text/csv', text: 'row\nrow\nrow\n' },
  ])
  expect((await use(http, 'read_output', { id: made.run_id, name: 'made.table' })).text).toBe(
    'row\nrow\nrow\n',
  )
})

test('a picture is shown, and is not read as text', async () => {
  const { job_id: id, content } = await use(http, 'rods__picture')
  expect(content.at(-1)).toEqual({ type: 'image', mimeType: 'image/png', data: 'iVBORwD/' })
  expect((await http.readResource({ uri: content[1].uri })).contents[0].blob).toBe('iVBORwD/')
  expect((await use(http, 'read_output', { id, name: 'artifacts/dot.png' })).text).toContain('not UTF-8 text')
})

test('a wrong file is refused with the way to give it', async () => {
  const refusal = async (table) => (await use(http, 'steps__count', { table })).text
  expect(await refusal('loads.csv')).toContain('table: a file is given as {filename, text}')
  expect(await refusal({ filename: 'a.txt', text: '' })).toBe('table needs a .csv file, but got "a.txt".')
  expect(await refusal({ filename: 'a.csv', base64: 'a,b' })).toContain('its base64 is not valid')
  expect(await refusal({ uri: 'toolcrib://jobs/x/files/../../../packages' })).toContain(
    'is not the toolcrib://',
  )
})

test('a path is read only on standard input, within the folder that was named', async () => {
  const outside = join(temporaryFolder({ 'other.csv': 'a\n' }), 'other.csv')
  symlinkSync(outside, join(files, 'link.csv'))
  const count = (client, path) => use(client, 'steps__count', { table: { path } })
  expect((await count(stdio, 'loads.csv')).outputs).toEqual({ x: 2 })
  for (const path of [outside, 'link.csv', '.'])
    expect((await count(stdio, path)).text).toContain('not a file within')
  expect((await count(http, join(files, 'loads.csv'))).text).toContain('this server reads no paths')
})

test('a call over standard input tells the client that its list is out of date', async () => {
  expect(stdio.getServerCapabilities().tools).toEqual({ listChanged: true })
  expect(http.getServerCapabilities().tools.listChanged).toBeFalsy()
  await stdio.listTools()
  const told = nextListChange(stdio)
  await save(server.api, 'fresh', { fine: step('gap') })
  await use(stdio, 'steps__add', { x: 2 })
  await told
  expect((await stdio.listTools()).tools.map(({ name }) => name)).toContain('workflow__fresh')
})

test('an idle client is told of each kind of change, and of nothing else', async () => {
  const client = await inThisProcess(server.api, { lookMs: 50 })
  const changes = [
    () => deploy(server.api, rods('1.0.1')),
    () => save(server.api, 'brief', { fine: step('gap') }),
    () => save(server.api, 'brief', { other: step('gap') }),
    () => server.api.send('DELETE', '/workflows/brief'),
  ]
  for (const change of changes) {
    await client.listTools()
    let isTold = false
    const told = nextListChange(client).then(() => (isTold = true))
    // Each call looks, and a notice would come before its answer.
    await use(client, 'steps__add', { x: 1 })
    await use(client, 'workflow__plate', { side: 1 })
    expect(isTold).toBe(false)
    await change()
    await told
  }
  await client.close()
})

test('a long job gives its id, and can be waited for or cancelled', async () => {
  const hasty = await overHttp('auto', '?wait=0')
  const held = await use(hasty, 'steps__hold', { seconds: '600' })
  expect(held).toMatchObject({ isError: false, status: expect.stringMatching(/pending|running/) })
  expect(held.text).toContain('call get_result')
  expect(await use(hasty, 'cancel_job', { id: held.job_id })).toMatchObject({ status: 'cancelled' })
  const slow = await use(hasty, 'steps__slow', { x: 1, seconds: 0.1 })
  expect((await use(http, 'get_result', { id: slow.job_id })).outputs).toEqual({ x: 2 })
})

test.each([
  ['HTTP', () => http],
  ['standard input', () => stdio],
])('over %s, progress arrives, and a cancelled call cancels its job', async (_, client) => {
  const cancel = new AbortController()
  const onprogress = (progress) => cancel.abort(progress)
  await use(client(), 'steps__hold', { seconds: '600' }, { signal: cancel.signal, onprogress }).catch(
    () => {},
  )
  expect(cancel.signal.reason).toEqual({ progress: 1, total: 2, message: 'holding' })
  expect((await endOf(server.api, (await newestJob()).id)).status).toBe('cancelled')
})

test('a client that leaves has its job cancelled', async () => {
  await use(stdio, 'steps__hold', { seconds: '600' }, { onprogress: () => stdio.close() }).catch(() => {})
  expect((await endOf(server.api, (await newestJob()).id)).status).toBe('cancelled')
})

test('a Pixie tool is a tool too', async () => {
  const outputs = { answer: { type: 'number', unit: 'kg' } }
  await deploy(
    server.api,
    scripted('scale', { outputs, inputs: { day: { type: 'date', default: '2024-01-31' } } }),
  )
  const tool = (await (await overHttp()).listTools()).tools.find(({ name }) => name === 'scale__run')
  expect(tool.inputSchema.properties.day.description).toMatch(/date/)
  const result = await use(http, 'scale__run', { code: 'out["answer"] = 2.5' })
  expect(result).toMatchObject({ outputs: { answer: 2.5 }, units: { answer: 'kg' } })
})

test('after a deploy, a result has the version and the units that ran', async () => {
  const before = await use(http, 'rods__stress', { force: 1, diameter: 1 })
  await deploy(server.api, rods('2.0.0', 'N/mm²'))
  const after = await use(http, 'rods__stress', { force: 1, diameter: 1 })
  expect(after).toMatchObject({ version: '2.0.0', units: { stress: 'N/mm²' } })
  expect((await use(http, 'get_result', { id: before.job_id })).units).toEqual({ stress: 'MPa' })
})

test('a bare number is refused once its unit is not the one that was listed', async () => {
  const gauge = (version, unit) => {
    const ports = { gap: { type: 'list[Length]', unit }, heat: { type: 'Temperature', unit: '°C' } }
    const code = 'def echo(gap, heat):\n    return {"gap": gap, "heat": heat}'
    return pythonPackage('gauge', code, { version, functions: { echo: { inputs: ports, outputs: ports } } })
  }
  const bar = (unit) =>
    save(
      server.api,
      'bar',
      { face: step('square', { side: 'inputs.side' }) },
      { side: { type: 'Length', unit } },
    )
  await deploy(server.api, gauge('1.0.0', 'mm'))
  await bar('mm')
  const clients = [http, await inThisProcess(server.api, {})]
  for (const client of clients) await client.listTools()
  await deploy(server.api, gauge('2.0.0', 'in'))
  await bar('cm')
  for (const client of clients) {
    for (const bare of [12, '12'])
      expect((await use(client, 'gauge__echo', { gap: ['1 mm', bare], heat: 20 })).text).toStartWith(
        'gap was in mm when this tool was listed before, and is now in in.',
      )
    expect((await use(client, 'workflow__bar', { side: 12 })).text).toStartWith('side was in mm')
    const result = await use(client, 'gauge__echo', { gap: ['12.7 mm'], heat: 20 })
    expect(result.outputs).toEqual({ gap: [0.5], heat: 20 })
  }
})

test('the route is documented, and has no sessions', async () => {
  expect((await server.api.get('/openapi.json')).paths['/api/mcp'].post.summary).toContain('MCP')
  expect((await fetch(`${server.url}/api/mcp`)).status).toBe(405)
  expect((await overHttp('legacy')).transport.sessionId).toBeUndefined()
})

test('with no server, the command runs jobs itself', async () => {
  await server.stop()
  const alone = await overStdio({ TOOLCRIB_HOME: server.home })
  expect((await use(alone, 'steps__add', { x: 2 })).outputs).toEqual({ x: 3 })
})
