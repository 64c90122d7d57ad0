import { afterAll, beforeAll, expect, test } from 'bun:test'
import Ajv2020 from 'ajv/dist/2020'
import type { JobList, JobLogs } from '../src/api/schemas/jobs'
import type { PackageView } from '../src/api/schemas/packages'
import { bunApp } from './support/apps'
import { call, deploy, getJob, pythonPackage, refusalOf, submit } from './support/packages'
import { startTestServer, type TestServer } from './support/server'

const CODE = `
import math

def stress(diameter: float, force: float):
    print("computing")
    return force / (math.pi * diameter**2 / 4)

def echo(count: int, ratio: float):
    return {"count": count + 1, "ratio": ratio, "sign": math.copysign(1, ratio)}

def wrong():
    return {"length": "12 mm"}

def packs(size: int):
    return size
`
const FUNCTIONS = {
  stress: {
    inputs: { diameter: { type: 'Length' }, force: { type: 'Force' } },
    outputs: { stress: { type: 'Stress' } },
  },
  wrong: { outputs: { length: { type: 'Length' } } },
  packs: {
    inputs_schema: {
      type: 'object',
      properties: { size: { type: 'integer', multipleOf: 6 } },
      required: ['size'],
    },
  },
}

let server: TestServer
beforeAll(async () => {
  server = await startTestServer({ env: { TOOLCRIB_MAX_JSON_MB: '1' } })
  await deploy(server.api, pythonPackage('rods', CODE, { functions: FUNCTIONS }))
})
afterAll(() => server.stop())

const post = (path: string, body: BodyInit, headers = {}) =>
  fetch(`${server.url}/api${path}`, { method: 'POST', body, headers })
const ECHO = '/packages/rods/functions/echo/execute?wait=60'

test('a job is started, awaited and recorded with its inputs as typed and as converted', async () => {
  const given = { diameter: '12 mm', force: '10 kN' }
  const id = await submit(server.api, 'rods/stress', given)
  let result = await server.api.get(`/jobs/${id}/result`)
  while (result.status !== 'completed') result = await server.api.get(`/jobs/${id}/result`)
  expect(result.result.stress / 1e6).toBeCloseTo(88.419, 3) // 10,000 N over 113.097 mm²
  expect(await getJob(server.api, id)).toMatchObject({
    given_inputs: given,
    inputs: { diameter: 0.012, force: 10_000 },
    package_name: 'rods',
    version: '1.0.0',
    user: 'local',
  })
  const logs = await server.api.get<JobLogs>(`/jobs/${id}/logs`)
  expect(logs.entries.map(({ chunk }) => chunk).join('')).toBe('computing\n')
  expect(await server.api.get(`/jobs/${id}/logs?since=${logs.next_index}`)).toEqual({
    ...logs,
    entries: [],
    done: true,
  })
  const { jobs, total } = await server.api.get<JobList>('/jobs?package=rods&function=stress&status=completed')
  expect([total, jobs[0]?.id]).toEqual([1, id])
})

test('bad input is 422 with all its problems, and starts no job', async () => {
  const before = (await server.api.get<JobList>('/jobs')).total
  const { status, detail } = await refusalOf(call(server.api, 'rods/stress', { diameter: '12 kN', forse: 1 }))
  expect(status).toBe(422)
  expect(detail.missing_required_inputs).toEqual(['force'])
  expect(detail.problems.map(({ path }) => path).sort()).toEqual(['diameter', 'force', 'forse'])
  expect(JSON.stringify(detail.problems)).toContain('diameter needs a Length, but 12 kN is a Force')
  expect((await server.api.get<JobList>('/jobs')).total).toBe(before)
})

test("an author's own schema is enforced in full", async () => {
  expect((await refusalOf(call(server.api, 'rods/packs', { size: 8 }))).message).toBe(
    'size must be multiple of 6.',
  )
  expect((await call(server.api, 'rods/packs', { size: 12 })).result).toEqual({ result: 12 })
})

test('an output of the wrong type fails the job', async () => {
  expect(await call(server.api, 'rods/wrong')).toMatchObject({
    status: 'failed',
    result: null,
    error: expect.stringContaining('length'),
  })
})

test.each([
  ['9007199254740992', '"-Infinity"', '{"count":9007199254740993,"ratio":"-Infinity","sign":-1}'],
  [
    '123456789012345678901234567890',
    '-0.0',
    '{"count":123456789012345678901234567891,"ratio":-0.0,"sign":-1}',
  ],
  ['1', '0.30000000000000004', '{"count":2,"ratio":0.30000000000000004,"sign":1}'],
  ['1', '1.2345678901234567e20', '{"count":2,"ratio":1.2345678901234567e+20,"sign":1}'],
])('the numbers %s and %s are not changed on the way or in the store', async (count, ratio, result) => {
  const text = await (await post(ECHO, `{"payload": {"count": ${count}, "ratio": ${ratio}}}`)).text()
  expect(text).toContain(`"result":${result}`)
  const stored = await fetch(`${server.url}/api/jobs/${JSON.parse(text).job_id}/result`)
  expect(await stored.text()).toBe(text)
})

const MULTIPART = { 'Content-Type': 'multipart/form-data; boundary=b' }
const PART = '--b\r\nContent-Disposition: form-data; name="file"; filename="a.zip"\r\n\r\n'

test.each(
  [
    [ECHO, '{"payload": ', {}, 422, /not valid JSON/],
    [ECHO, '[]', {}, 422, /expected object/],
    [ECHO, '{"payload": []}', {}, 422, /payload/],
    [ECHO, '{"count": 1, "ratio": 2}', {}, 422, /payload/],
    [ECHO, '{"payload": {"count": 1, "ratio": 1e999}}', {}, 422, /too large/],
    [ECHO, '{"payload": {"count": 1, "ratio": 1, "__proto__": {"a": 1}}}', {}, 422, /__proto__/],
    [ECHO, '['.repeat(100_000), {}, 422, /TOOLCRIB_MAX_NESTING/],
    [ECHO, `"${'x'.repeat(1_100_000)}"`, {}, 413, /TOOLCRIB_MAX_JSON_MB/],
    [`${ECHO}x`, '{}', {}, 422, /wait/],
    ['/packages/rod/functions/echo/execute', '{}', {}, 404, /Did you mean "rods"/],
    ['/packages/rods/functions/ehco/execute', '{}', {}, 404, /Did you mean "echo"/],
    ['/packages/%00%ff/functions/x/execute', '{}', {}, 404, /No package/],
    ['/packages/from-zip', '{}', {}, 422, /multipart/],
    ['/packages/from-zip', `${PART}cut off`, MULTIPART, 422, /cannot be read/],
    ['/packages/from-zip', '--b--\r\n', MULTIPART, 422, /No file/],
    ['/packages/from-zip', `${PART}no zip\r\n--b--\r\n`, MULTIPART, 422, /zip/],
    ['/packages/from-git', '{}', {}, 422, /git_url/],
    ['/types/check-connection', '{"source": "Lenght", "target": "list["}', {}, 422, /Length/],
    ['/jobs/nothing/cancel', '', {}, 404, /No job/],
    ['/nothing', '', {}, 404, /no route/],
  ].map(([path, ...rest], index) => [index, path, ...rest]),
)('bad request %d to %s is refused with its cause', async (_, path, body, headers, status, message) => {
  const response = await post(path, body, headers)
  expect([response.status, (await response.json()).detail.message]).toEqual([
    status,
    expect.stringMatching(message),
  ])
})

test('a body of unknown length is bounded too', async () => {
  let chunks = 0
  const body = new ReadableStream({
    pull: (controller) =>
      chunks++ < 30 ? controller.enqueue(new Uint8Array(65_536).fill(32)) : controller.close(),
  })
  expect((await post(ECHO, body)).status).toBe(413)
})

test("another site's page cannot drive the server", async () => {
  const health = (headers: object) =>
    fetch(`${server.url}/api/health`, { headers }).then(({ status }) => status)
  const { port } = new URL(server.url)
  expect(await health({ Host: `rebound.example:${port}` })).toBe(403)
  expect(await health({ Host: `localhost.example:${port}` })).toBe(403)
  for (const Origin of ['https://site.example', 'null', 'http://127.0.0.1:1'])
    expect(await health({ Origin })).toBe(403)
  expect(await health({ Origin: server.url, Authorization: 'Bearer ignored' })).toBe(200)
  expect(await health({ Host: `localhost:${port}` })).toBe(200)
})

test('the connection rule answers with a reason', async () => {
  const check = (source: unknown, target: unknown) =>
    server.api.post('/types/check-connection', { body: { source, target } })
  expect(await check('Force', 'Length')).toMatchObject({
    compatibility: 'REFUSED',
    source: 'Force',
    reason: expect.stringContaining('Length'),
  })
  expect(await check('Torsor', { F: 'Force3', M: 'Moment3' })).toMatchObject({ compatibility: 'ALLOWED' })
})

test('io_spec holds declared ports only', async () => {
  const { functions } = await server.api.get<PackageView>('/packages/rods')
  expect(functions[0]?.io_spec?.inputs.diameter).toEqual({
    type: 'Length',
    description: null,
    required: true,
    unit: 'm',
  })
  expect(functions[1]).toMatchObject({
    io_spec: null,
    inputs_schema: { properties: { count: { type: 'integer' } } },
  })
})

test('in the OpenAPI document, null belongs to a use of a component and never to the component', async () => {
  const document = await server.api.get('/openapi.json')
  const nullable = Object.entries(document.components.schemas).filter(([, { type }]) => type.includes('null'))
  expect(nullable.map(([name]) => name)).toEqual([])
  // What a later `.nullable()` gives, and which admits no null.
  expect(JSON.stringify(document)).not.toMatch(/"allOf":\[\{"\$ref":"[^"]+"\},\{[^{]*"null"/)
  expect(document.components.schemas.Schedule.properties.last_run).toEqual({
    anyOf: [{ $ref: '#/components/schemas/Firing' }, { type: 'null' }],
  })
})

test('replies match the OpenAPI document', async () => {
  const document = await server.api.get('/openapi.json')
  const { job_id } = await call(server.api, 'rods/echo', { count: 1, ratio: 1 })
  const { functions } = await server.api.get<PackageView>('/packages/rods')
  const yaml =
    'workflow: pull\nnodes: { rod: { function: rods/stress, constants: { diameter: 1, force: 1 } } }'
  await server.api.post('/workflow-files/import', { body: { yaml } })
  const run = await server.api.post('/workflows/pull/runs?wait=60')
  await deploy(server.api, bunApp('desk'))
  await server.api.post('/schedules', { body: { workflow: 'pull', cron: '@yearly' } })
  await server.api.post('/schedules/pull/run?wait=60')
  await server.api.post('/organizations', { body: { slug: 'acme' } })
  const target = { package: 'rods', function: 'stress' }
  const vary = [{ input: 'force', range: '1..2:2' }]
  const sweep = await server.api.post('/sweeps?wait=60', { body: { target, inputs: { diameter: 1 }, vary } })
  const plotted = ['column', 'x', 'y', 'z'].map((name) => `&${name}=input:force`).join('')
  const question = { vary: { input: 'force', range: '1, 2' }, goal: 'stress > 0' }
  const seek = await server.api.post('/seeks?wait=60', {
    body: { target, inputs: { diameter: 1 }, ...question },
  })
  const ids = { seeks: seek.id, annotations: job_id, sweeps: sweep.id, jobs: job_id, 'workflow-runs': run.id }
  const ajv = new Ajv2020({ strict: false, validateFormats: false })
  let checked = 0
  for (const [path, { get }] of Object.entries(document.paths)) {
    const schema = get?.responses['200']?.content?.['application/json']?.schema
    // Suggestions need a tool that serves them, so the tests of tools cover that route.
    if (!schema || path.includes('/suggestions/')) continue
    const id = ids[path.split('/')[2]] ?? functions[0]?.id
    const response = await fetch(
      `${server.url}${path
        .replace('/apps/{name}', '/apps/desk')
        .replace('/organizations/{slug}', '/organizations/acme')
        .replace('{pkg}', 'rods')
        .replace(/\{(wf|schedule)\}/, 'pull')
        .replace('{id}', id)}?name=rods&slug=pull&node=rod&a=${job_id}&b=${run.id}${plotted}`,
    )
    const validate = ajv.compile({ ...schema, components: document.components })
    validate(await response.json())
    expect([path, response.status, validate.errors]).toEqual([path, 200, null])
    checked++
  }
  expect(checked).toBeGreaterThan(15)
  expect(await (await fetch(`${server.url}/api/docs`)).text()).toContain('/api/jobs/{id}/result')
  expect(await server.api.get('/')).toMatchObject({ message: 'Toolcrib API' })
})
