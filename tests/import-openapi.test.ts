import { afterAll, beforeAll, beforeEach, expect, test } from 'bun:test'
import { join } from 'node:path'
import { deployImported, inputTypes, upload, warningsOf } from './import-wrapping.test-support'
import { eventually } from './support/eventually'
import { call, refusalOf, zipForm } from './support/packages'
import { startTestServer, type TestServer } from './support/server'

const FASTAPI = `
import enum, socket, uvicorn
from fastapi import FastAPI, HTTPException, Query
from pydantic import BaseModel, Field

app = FastAPI(title="Beam Service")

class Support(str, enum.Enum):
    fixed = "fixed"
    pinned = "pinned"

class Section(BaseModel):
    b: float
    h: float

class Beam(BaseModel):
    span: float = Field(gt=0, description="Between the supports", json_schema_extra={"x-unit": "mm"})
    section: Section
    support: Support = Support.pinned
    name: str | None = None

class Checked(BaseModel):
    slenderness: float
    support: Support
    name: str | None

@app.post("/beams/check")
def check_beam(beam: Beam) -> Checked:
    if beam.name == "bad":
        raise HTTPException(409, "that name is taken")
    return Checked(slenderness=beam.span / beam.section.h, support=beam.support, name=beam.name)

@app.get("/sum/{start}")
def add(start: int, terms: list[int] = Query([])):
    return {"sum": start + sum(terms)}

listener = socket.create_server(("127.0.0.1", 0))
print(listener.getsockname()[1], flush=True)
uvicorn.Server(uvicorn.Config(app, log_level="error")).run([listener])
`

let server: TestServer
let heard = []

/** Tells what it was sent. */
const remote = Bun.serve({
  hostname: '127.0.0.1',
  port: 0,
  async fetch(request) {
    const { pathname, search } = new URL(request.url)
    const { method, headers } = request
    const isForm = headers.get('content-type')?.startsWith('multipart')
    const body = isForm ? Object.fromEntries(await request.formData()) : await request.text()
    heard.push({ line: `${method} ${pathname}${search}`, headers: headers.toJSON(), body })
    if (pathname.endsWith('/moved')) return Response.redirect(`http://localhost:${remote.port}/elsewhere`)
    if (pathname.endsWith('/plot')) return new Response('PNG', { headers: { 'Content-Type': 'image/png' } })
    return Response.json(pathname.endsWith('/steels') ? [{ grade: 'S235' }] : { yield: 235.5, extra: true })
  },
})

beforeAll(async () => {
  server = await startTestServer()
})
beforeEach(() => {
  heard = []
})
afterAll(() => Promise.all([server.stop(), remote.stop(true)]))

function importing(text: string | Uint8Array, options = {}, name = 'api.yaml', url?: string) {
  const body = new FormData()
  body.set('options', JSON.stringify(options))
  if (url) body.set('url', url)
  body.set('file', new Blob([text]), name)
  return server.api.post('/imports/from-file', { body })
}

const withPaths = (paths: string, more = '') =>
  `openapi: 3.0.3\ninfo: { title: Steel }\nservers: [{ url: "${remote.url.origin}/v1/" }]\n${more}\npaths: ${paths}`

const replying = (schema: string) =>
  `responses: { 200: { description: ok, content: { application/json: { schema: ${schema} } } } }`

test("FastAPI's document, against the real FastAPI", async () => {
  const python = join(import.meta.dir, '../.cache/python-tools/bin/python')
  await using child = Bun.spawn([python, '-c', FASTAPI])
  const port = Buffer.from((await child.stdout.getReader().read()).value)
    .toString()
    .trim()
  const url = `http://127.0.0.1:${port}/openapi.json`
  const text = await eventually(async () => (await fetch(url)).text())
  const { question } = (await refusalOf(importing(text, {}, 'openapi.json', url))).detail
  const entry = question.choices.map(({ value }) => value)
  expect(entry).toEqual(['POST /beams/check', 'GET /sum/{start}'])

  const imported = await importing(text, { entry }, 'openapi.json', url)
  expect(imported.notes).toContain('GET /sum/{start} was called once, and answered as described.')
  expect(warningsOf(imported)).toEqual([expect.stringContaining('has no test cases')])
  const { check_beam } = await deployImported(server.api, imported)
  expect(check_beam.io_spec).toMatchObject({
    inputs: {
      span: { type: 'Float', unit: 'mm', required: true, description: 'Between the supports' },
      section: { type: { b: 'Float', h: 'Float' } },
      support: { type: 'literal["fixed", "pinned"]', required: false },
    },
    outputs: { slenderness: { type: 'Float' } },
  })
  const check = (inputs) =>
    call(server.api, 'beam-service/check_beam', { section: { b: 1, h: 200 }, ...inputs })
  expect((await check({ span: '3 m' })).result).toEqual({ slenderness: 15, support: 'pinned', name: null })
  expect((await refusalOf(check({ span: 0 }))).message).toContain('greater than 0')
  expect((await check({ span: 1, name: 'bad' })).error).toContain(
    '409 Conflict. {"detail":"that name is taken"}',
  )
  const { result } = await call(server.api, 'beam-service/add', { start: 2n ** 60n, terms: [1, 2] })
  expect(result).toEqual({ sum: 2n ** 60n + 3n })
})

test('a hand-written document: references, styles, a key as a secret, and text that stays text', async () => {
  const document = withPaths(
    `
  /steels/{grade}:
    parameters: [{ $ref: "#/components/parameters/Grade" }]
    get:
      operationId: getSteel
      summary: 'Look up """a""" \\ steel'
      parameters:
        - { name: from, in: query, schema: { type: string, format: date, default: today } }
        - { name: "t[mm]", in: query, explode: false, schema: { type: array, items: { type: number } } }
        - { name: filter, in: query, style: deepObject, schema: { type: object } }
        - { name: hot, in: query, schema: { type: boolean } }
        - { name: class, in: query, schema: { type: string, enum: [8.8, 10.9] } }
        - { name: X-Trace, in: header, schema: { type: string } }
        - { name: x-key, in: header, schema: { type: string } }
      ${replying('{ $ref: "#/components/schemas/Steel" }')}
  /broken: { get: { parameters: [{ $ref: "#/nowhere" }] } }`,
    `security: [{ key: [] }]
components:
  securitySchemes: { key: { type: apiKey, in: header, name: X-Key } }
  parameters: { Grade: { name: grade, in: path, required: true, schema: { type: string } } }
  schemas:
    Steel:
      allOf:
        - { required: [yield], properties: { yield: { type: number, x-unit: MPa } } }
        - properties: { density: { type: number }, parent: { $ref: "#/components/schemas/Steel" } }`,
  )
  const windows = Buffer.from(`\ufeff${document.replaceAll('\n', '\r\n')}`, 'utf16le')
  const imported = await importing(windows, { entry: ['getSteel'] }, 'API.YML')
  expect(imported.notes.join('\n')).toMatch(/unchecked: it needs API_KEY.*\n.*does not promise density/)
  const { get_steel } = await deployImported(server.api, imported)
  expect(Object.keys(inputTypes(get_steel))).toEqual([
    'grade',
    'from_',
    't_mm',
    'filter',
    'hot',
    'class_',
    'X_Trace',
  ])
  expect(inputTypes(get_steel).class_).toBe('literal["8.8", "10.9"]')
  expect(get_steel.io_spec.outputs).toMatchObject({ yield: { unit: 'MPa' } })
  await server.api.json('PUT', '/packages/steel/secrets/API_KEY', { body: { value: 'open-sesame' } })
  const inputs = {
    grade: 'S/2?é',
    from_: '2024-01-31',
    t_mm: [1.5, 2],
    filter: { a: 'b&c' },
    hot: false,
    X_Trace: 't',
  }
  expect((await call(server.api, 'steel/get_steel', inputs)).result).toEqual({ yield: 235.5, extra: true })
  expect((await call(server.api, 'steel/get_steel', { grade: '..' })).error).toContain('another endpoint')
  expect(heard).toMatchObject([
    {
      line: 'GET /v1/steels/S%2F2%3F%C3%A9?from=2024-01-31&t%5Bmm%5D=1.5%2C2.0&filter%5Ba%5D=b%26c&hot=false',
      headers: { 'x-key': 'open-sesame', 'x-trace': 't' },
    },
  ])
})

test('Swagger 2, in a zip with a second file: bodies, files, tables and a password', async () => {
  const ok = (schema) => ({ 200: { description: 'ok', schema } })
  const swagger = {
    swagger: '2.0',
    info: { title: 'Mill' },
    host: remote.url.host,
    basePath: '/v2',
    schemes: ['http'],
    securityDefinitions: { login: { type: 'basic' } },
    paths: {
      '/steels': {
        get: {
          parameters: [{ name: 'ids', in: 'query', type: 'array', items: { type: 'integer' } }],
          responses: ok({ type: 'array', items: { $ref: 'parts/steel.yaml' } }),
        },
        patch: {
          security: [{ login: [] }],
          parameters: [{ name: 'b', in: 'body', schema: { $ref: 'parts/steel.yaml' } }],
        },
      },
      '/plot': {
        post: {
          produces: ['image/png'],
          parameters: [
            { name: 'data', in: 'formData', type: 'file', required: true },
            { name: 'dpi', in: 'formData', type: 'integer', default: 96 },
          ],
          responses: ok({ type: 'file' }),
        },
      },
    },
  }
  const body = await zipForm({
    'swagger.json': JSON.stringify(swagger),
    'parts/steel.yaml':
      'properties: { id: { readOnly: true }, grade: { type: string }, hot: { type: boolean, default: true } }',
  })
  const form = new FormData()
  form.set('options', JSON.stringify({ entry: ['get /steels', 'patch_steels', '/plot'] }))
  form.set('file', body.get('file'))
  const functions = await deployImported(
    server.api,
    await server.api.post('/imports/from-file', { body: form }),
  )
  expect(heard.map(({ line }) => line)).toEqual(['GET /v2/steels'])
  expect(functions.get_steels.ports.outputs[0].widget.kind).toBe('table')

  expect((await call(server.api, 'mill/get_steels', { ids: [1, 2] })).result).toEqual({
    result: [{ grade: 'S235' }],
  })
  expect(heard.at(-1).line).toBe('GET /v2/steels?ids=1%2C2')
  for (const [key, value] of Object.entries({ USERNAME: 'Aladdin', PASSWORD: 'open sesame' }))
    await server.api.json('PUT', `/packages/mill/secrets/${key}`, { body: { value } })
  await call(server.api, 'mill/patch_steels', { grade: 'S355' })
  // The example of RFC 7617.
  const authorization = 'Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ=='
  expect(heard.at(-1)).toMatchObject({ body: '{"grade": "S355"}', headers: { authorization } })
  const data = await upload(server.api, 'mill/post_plot', 'data', 'a.csv', '1,2')
  const plot = await call(server.api, 'mill/post_plot', {}, data)
  expect([plot.output_files.result.filename, plot.result._output_files.result]).toEqual([
    'result.png',
    btoa('PNG'),
  ])
  expect([await heard.at(-1).body.data.text(), heard.at(-1).body.dpi]).toEqual(['1,2', '96'])
})

test('lists and objects are written as the description says, or refused', async () => {
  const document = withPaths(`
  /frames/{size}:
    post:
      operationId: solve
      parameters:
        - { name: size, in: path, explode: true, schema: { type: object } }
        - { name: at, in: query, style: deepObject, schema: { type: object } }
        - { name: spread, in: query, schema: { type: object } }
        - { name: gamma, in: query, schema: { type: array, items: { type: number }, default: [1.5] } }
        - { name: q, in: query, explode: false, schema: { oneOf: [{ type: number }, { type: array }] } }
        - { name: seed, in: query, schema: { type: [integer, number], minimum: 0 } }
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: { properties: { spans: { type: array, items: { type: integer } }, steel: { type: object } } }
            encoding: { spans: { explode: false }, steel: { contentType: application/json } }`)
  await deployImported(server.api, await importing(document, { name: 'frames' }))
  const solve = (inputs) => call(server.api, 'frames/solve', { size: { b: 1, h: 2 }, ...inputs })
  const at = { top: { x: 1 }, foot: { x: 2 } }
  await solve({ at, q: [3, 4], seed: 2n ** 60n + 1n, spans: [5, 6], steel: { fy: 235 } })
  expect((await solve({ gamma: [] })).error).toContain('gamma cannot be empty')
  expect((await solve({ spread: at })).error).toContain('spread holds an object in an object')
  expect(heard.map(({ line, body }) => [line, body].map(decodeURIComponent))).toEqual([
    [
      'POST /v1/frames/b=1,h=2?at[top][x]=1&at[foot][x]=2&gamma=1.5&q=3,4&seed=1152921504606846977',
      'spans=5,6&steel={"fy":+235}',
    ],
  ])
})

test('a POST is tried only when the user agrees', async () => {
  const body =
    '{ content: { application/json: { example: { t: 8 }, schema: { required: [t], properties: { t: { type: integer } } } } } }'
  const document = withPaths(`{ /order: { post: { requestBody: ${body} } } }`)
  expect((await importing(document)).notes[1]).toContain('Add --yes')
  expect(heard).toEqual([])
  await importing(document, { yes: true })
  expect(heard).toMatchObject([{ line: 'POST /v1/order', body: '{"t": 8}' }])
})

test('the check signs in with a lent secret, which the package does not hold', async () => {
  const scheme = 'components: { securitySchemes: { key: { type: apiKey, in: header, name: X-Key } } }'
  const body = new FormData()
  body.set('env', 'API_KEY=open-sesame')
  body.set(
    'file',
    new Blob([withPaths('{ /steel: { get: { security: [{ key: [] }] } } }', scheme)]),
    'a.yaml',
  )
  body.set('options', '{"name": "lent"}')
  const { notes, zip } = await server.api.post('/imports/from-file', { body })
  expect(notes).toContain('GET /steel was called once, and answered as described.')
  await deployImported(server.api, { zip })
  await call(server.api, 'lent/get_steel', {})
  expect(heard.map(({ headers }) => headers['x-key'])).toEqual(['open-sesame', undefined])
})

test('a redirect to another host is not followed', async () => {
  const { notes } = await importing(withPaths('{ /moved: { get: {} } }'))
  expect(notes[1]).toMatch(/unchecked: .* 302 Found\. It has moved to http:\/\/localhost/)
  expect(heard).toHaveLength(1)
})

const referring = (target: string) =>
  withPaths(`{ /a: { get: { parameters: [{ $ref: "${target}" }] } } }`, 'loop: { $ref: "#/loop" }')

test.each([
  [
    withPaths(`{ /a: { get: { ${replying('{ required: [fy], properties: { fy: { type: number } } }')} } } }`),
    'does not answer as its description says',
  ],
  ['openapi: 3.1.0\npaths: { /a: { get: {} } }', 'Give its address with --server'],
  ['swagger: "1.2"', 'is not OpenAPI 3 or Swagger 2'],
  ['openapi: 3.1.0\npaths: [', 'api.yaml:2:'],
  [withPaths('{}'), 'has no endpoint'],
  [referring('#/gone'), 'the $ref "#/gone" leads to nothing'],
  [referring('#/loop'), 'leads back to itself'],
  [referring('../other.yaml'), 'names a file that did not come with it'],
  [referring(`${remote.url}other.yaml`), 'an import fetches nothing'],
  [withPaths('{ /a: { get: { security: [{ tls: [] }] } } }'), 'signs in with tls'],
])('refusal %#', async (document, words) => {
  expect((await refusalOf(importing(document))).message).toContain(words)
})
