import { afterAll, beforeAll, expect, test } from 'bun:test'
import Ajv2020 from 'ajv/dist/2020'
import { call, deploy, pythonPackage } from './support/packages'
import { startTestServer, type TestServer } from './support/server'

// What `npm run bench -- api-fuzz` has found. The usual replies are walked in api.test.ts.

const X = { x: { type: 'Integer' } }
const JSON_RPC = { 'Content-Type': 'application/json', Accept: 'application/json, text/event-stream' }
const ajv = new Ajv2020({ strict: false, validateFormats: false })

let server: TestServer
let document: object
let ids: Record<string, string>
beforeAll(async () => {
  server = await startTestServer()
  await deploy(
    server.api,
    pythonPackage('rods', 'def f(x: int): return {"x": 1 // x}', { each: { inputs: X, outputs: X } }),
  )
  const body = { target: { package: 'rods', function: 'f' }, vary: [{ input: 'x', range: '[0]' }] }
  const sweep = await server.api.post('/sweeps?wait=60', { body })
  ids = { jobs: (await call(server.api, 'rods/f', { x: 1 })).job_id, sweeps: sweep.id }
  document = await server.api.get('/openapi.json')
})
afterAll(() => server.stop())

test('every operation tells of an outage and of a full disk', () => {
  for (const { responses } of Object.values(document.paths).flatMap(Object.values))
    expect(responses).toContainKeys(['503', '507'])
})

test.each([
  ['POST /workflow-files/check', 200, { body: '{"yaml": "no graph"}' }],
  ['GET /sweeps/{id}/extremes?column=output:x', 200, {}],
  ['GET /jobs/{id}/note?format=md', 200, {}],
  ['GET /jobs/{id}/note?download=true', 200, {}],
  ['GET /health', 431, { headers: { 'X-Long': 'x'.repeat(17_000) } }],
  ['GET /mcp', 405, {}],
  ['POST /mcp', 415, {}],
  [
    'POST /mcp',
    202,
    { body: '{"jsonrpc": "2.0", "method": "notifications/initialized"}', headers: JSON_RPC },
  ],
])('%s with %d is as the document says', async (request, status, init) => {
  const [method, path, query = ''] = request.split(/[ ?]/)
  const url = `${server.url}/api${path.replace('{id}', ids[path.split('/')[1]])}?${query}`
  const reply = await fetch(url, { method, ...init })
  expect(reply.status).toBe(status)
  const { responses } = document.paths[`/api${path}`][method.toLowerCase()]
  const { content } = responses[status] ?? responses[`${String(status)[0]}XX`]
  const text = await reply.text()
  if (!content) return expect(text).toBe('')
  const type = reply.headers.get('content-type')?.split(';')[0]
  expect(Object.keys(content)).toContain(type)
  const validate = ajv.compile({ ...content[type].schema, components: document.components })
  validate(type === 'application/json' ? JSON.parse(text) : text)
  expect(validate.errors).toBeNull()
})
