// At their real defaults. `npm run bench -- limits` has those that take longer to reach, with times and memory.
import { afterAll, beforeAll, expect, test } from 'bun:test'
import { CASES } from '../bench/limits/cases'
import { Doors } from '../bench/limits/doors'
import { probePackage, Samples } from '../bench/limits/samples'
import { temporaryFolder } from './support/folders'
import { call, deploy } from './support/packages'
import { startTestServer, type TestServer } from './support/server'

const MB = 1024 * 1024
const QUICK = [
  'Manifest, 1.1 MB',
  'Manifest, aliases',
  'Type, nested',
  'JSON, 33 MB',
  'Workflow, 2,001 nodes',
]

const samples = new Samples(temporaryFolder())
let server: TestServer
let doors: Doors

beforeAll(async () => {
  server = await startTestServer()
  doors = new Doors(server.url, server.home)
  await deploy(server.api, probePackage())
})
afterAll(() => server.stop())

const refusal = (variable: string) => ({ isRefused: true, text: expect.stringContaining(variable) })

test.each(QUICK)('%s is refused through the API and the command line', async (start) => {
  const tried = CASES.find(({ label }) => label.startsWith(start))
  if (!tried) throw new Error('There is no such case.')
  for (const [door, send] of Object.entries(await tried.prepare(samples, doors)))
    if (door !== 'command, a zip') expect(await send(), door).toEqual(refusal(tried.says))
})

test.each(['declared', 'chunked'] as const)(
  'an archive of 52 MB is refused when it is %s',
  async (framing) => {
    const answer = await doors.form('/packages/from-zip', samples.zeros(52 * MB), framing)
    expect(answer).toEqual(refusal('TOOLCRIB_MAX_ARCHIVE_MB'))
  },
)

test('a command is refused a file of 2,050 MB, and a folder of 501 MB', async () => {
  const file = `file=@${samples.zeros(2050 * MB)}`
  expect(await doors.command('run', 'probe', 'size', file)).toEqual(refusal('TOOLCRIB_MAX_UPLOAD_MB'))
  expect(await doors.command('deploy', samples.withZeros(501 * MB))).toEqual(
    refusal('TOOLCRIB_MAX_UNPACKED_MB'),
  )
})

test('the server is none the worse', async () => {
  expect((await call(server.api, 'probe/add', { x: 1 })).result).toEqual({ x: 2 })
  expect(server.output()).not.toContain('fault')
})
