import { expect, test } from 'bun:test'
import { breaks } from './breaks'
import { currentSurface, releasedSurface, type Surface } from './surface'

const released = releasedSurface()

test('no released route, field, command, flag or export is removed or narrowed', async () => {
  expect(breaks(released, await currentSurface())).toEqual([])
})

const EXECUTE = '/api/packages/{pkg}/functions/{fn}/execute'
const schemas = ({ openapi }: Surface) => openapi.components.schemas
const bodyOf = ({ openapi }: Surface, path: string, method = 'post') =>
  openapi.paths[path][method].requestBody.content['application/json'].schema
const queryOf = ({ openapi }: Surface, name: string) =>
  openapi.paths['/api/jobs'].get.parameters.find((parameter) => parameter.name === name)
const command = ({ commands }: Surface, name: string) => commands[`toolcrib ${name}`]

function afterChange(change: (surface: Surface) => unknown) {
  const changed = structuredClone(released)
  change(changed)
  return breaks(released, changed).join('\n')
}

test.each<[string, (surface: Surface) => unknown]>([
  ['GET /api/health is gone', (s) => delete s.openapi.paths['/api/health']],
  ['200.duration_ms is gone', (s) => delete schemas(s).JobResult.properties.duration_ms],
  ['200.job_id may be absent', (s) => schemas(s).JobResult.required.shift()],
  ['200.job_id may now be null', (s) => (schemas(s).JobResult.properties.job_id.type = ['string', 'null'])],
  ['body.payload is gone', (s) => delete bodyOf(s, EXECUTE).properties.payload],
  ['body.extra is needed', (s) => (bodyOf(s, EXECUTE).required = ['extra'])],
  ['body.payload no longer takes object', (s) => (bodyOf(s, EXECUTE).properties.payload = { type: 'array' })],
  ['query.limit has a tighter maximum', (s) => queryOf(s, 'limit').schema.maximum--],
  ['query.limit has another default', (s) => queryOf(s, 'limit').schema.default++],
  ['query.limit is needed', (s) => (queryOf(s, 'limit').required = true)],
  ['query.status lost', (s) => (queryOf(s, 'status').schema.enum = ['failed'])],
  ['toolcrib yank is gone', (s) => delete s.commands['toolcrib yank']],
  ['run: --input is gone', (s) => delete command(s, 'run').flags['--input']],
  ['run: --input takes another', (s) => (command(s, 'run').flags['--input'] = '')],
  ['run: --out is needed', (s) => command(s, 'run').needed.push('--out')],
  ['run: argument 2 is narrower', (s) => (command(s, 'run').arguments[1] = '[]')],
  ['doctor: argument 1 is narrower', (s) => command(s, 'doctor').arguments.push('<>')],
  ['run: --out lost free text', (s) => (command(s, 'run').choices['--out'] = ['a'])],
  ['no longer exports Hype', (s) => (s.exports['@because/hype'] = [])],
])('a break is found: %s', (expected, change) => {
  expect(afterChange(change)).toContain(expected)
})

test('the two ways to say that an object may be null are the same promise', () => {
  const inlined = afterChange((s) => {
    schemas(s).Package.properties.app = { ...schemas(s).App, type: ['object', 'null'] }
  })
  expect(inlined).toBe('')
})

test('more routes, fields, room and flags are no break', () => {
  const grown = afterChange((s) => {
    s.openapi.paths['/api/new'] = s.openapi.paths['/api/health']
    schemas(s).JobResult.properties.cost = { type: 'number' }
    bodyOf(s, EXECUTE).properties.priority = { type: 'integer' }
    queryOf(s, 'limit').schema.maximum++
    command(s, 'run').flags['--quiet'] = ''
    command(s, 'doctor').arguments.push('[]')
  })
  expect(grown).toBe('')
})
