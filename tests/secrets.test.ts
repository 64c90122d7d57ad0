import { afterAll, beforeAll, expect, test } from 'bun:test'
import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import type { PackageView } from '../src/api/schemas/packages'
import { runCli } from './support/cli'
import { filesHolding, temporaryFolder, writeFiles } from './support/folders'
import { call, deploy, getJob, logOf, pythonPackage, refusalOf } from './support/packages'
import { startTestServer, type TestServer } from './support/server'
import { ON_POSTGRES } from './support/test-database'

const CODE = `
import os, sys, time
KEY = os.environ.get("API_KEY", "")

def backwards():
    return KEY[::-1]

def blab():
    sys.stdout.write("key " + KEY[:4])
    time.sleep(0.2)
    print(KEY[4:])
    raise ValueError(f"{KEY} was refused")

def ramble(length: int):
    with open("out/progress.jsonl", "w") as file:
        file.write('{"message": "' + "x" * 993 + KEY + '"}\\n')
    raise ValueError("x" * 9993 + KEY + "x" * length)
`
const manifest = { secrets: [{ key: 'API_KEY', description: 'For the solver', required: true }] }
const keyed = (name: string, version = '1.0.0') => pythonPackage(name, CODE, { manifest, version })

const tools = temporaryFolder()
let server: TestServer
const cli = (args: string[], stdin?: string) => runCli(args, { home: server.home, stdin })
const set = (name: string, value: string, key = 'API_KEY') =>
  server.api.json('PUT', `/packages/${name}/secrets/${key}`, { body: { value } })
const seenBy = async (name: string) =>
  [...String((await call(server.api, `${name}/backwards`)).result?.result)].reverse().join('')

beforeAll(async () => {
  writeFiles(join(tools, 'live'), { ...keyed('live'), '.env': '# mine\nAPI_KEY=from-file\n' })
  server = await startTestServer({ args: ['--tools', tools] })
})
afterAll(() => server.stop())

test('a secret reaches the next job, outlives versions, and is never sent back or stored elsewhere', async () => {
  const { package: pkg } = await deploy(server.api, keyed('solver'))
  expect(pkg.missing_secrets).toEqual(['API_KEY'])
  expect(await seenBy('solver')).toBe('')
  expect((await cli(['secret', 'set', 'solver', 'API_KEY'], 'hunter2-first\n')).code).toBe(0)
  expect(await seenBy('solver')).toBe('hunter2-first')
  await set('solver', 'hunter2-second')
  await deploy(server.api, keyed('solver', '2.0.0'))
  expect(await seenBy('solver')).toBe('hunter2-second')
  expect((await server.api.get<PackageView>('/packages/solver')).missing_secrets).toEqual([])
  expect(JSON.parse((await cli(['secret', 'list', 'solver', '--json'])).stdout).secrets).toEqual([
    { ...manifest.secrets[0], is_declared: true, is_set: true },
  ])

  const { job_id, error, error_detail } = await call(server.api, 'solver/blab')
  expect(error).toBe('ValueError: *** was refused')
  expect(error_detail?.traceback).not.toContain('hunter2')
  expect(await logOf(server.api, job_id)).toBe('key ***\n')

  // Each is cut in the middle of the secret: the progress and the message at their end, the traceback at its start.
  const long = await call(server.api, 'solver/ramble', { length: 99_992 })
  expect(long.error_detail?.error).toEndWith('x***…')
  expect(long.error_detail?.traceback).toStartWith('…***x')
  expect((await getJob(server.api, long.job_id)).progress?.message).toEndWith('x***…')

  const holding = await filesHolding('hunter2', server.home)
  if (ON_POSTGRES) return expect(holding).toEqual([])
  expect(holding).toEqual([join(server.home, 'packages', pkg.id, '.env')])
  expect(statSync(holding[0] as string).mode & 0o777).toBe(0o600)

  await cli(['secret', 'clear', 'solver', 'API_KEY'])
  expect(await seenBy('solver')).toBe('')
})

test('a secret that the import needs can be set before the first deploy, and is masked in the report', async () => {
  const needy = (line: string) => pythonPackage('needy', `import os\n${line}\ndef one():\n    return 1\n`)
  expect((await refusalOf(set('needy', 'hunter2'))).status).toBe(404)
  const file = join(
    temporaryFolder({ '.env': Buffer.from('\uFEFFAPI_KEY="hunter2"\r\n', 'utf16le') }),
    '.env',
  )
  expect((await cli(['secret', 'import', 'needy', file, '--before-deploy'])).code).toBe(0)
  const { detail } = await refusalOf(
    deploy(server.api, needy('raise OSError("bad key " + os.environ["API_KEY"])')),
  )
  expect(JSON.stringify(detail)).toContain('bad key ***')
  expect(JSON.stringify(detail)).not.toContain('hunter2')
  expect((await deploy(server.api, needy('os.environ["API_KEY"]'))).functions_deployed).toBe(1)
})

test("a folder that is run lends its .env to that draft, and not to the same content's release", async () => {
  await deploy(server.api, keyed('lent'))
  const folder = temporaryFolder({ ...keyed('lent'), '.env': 'API_KEY=abcd\n' })
  expect(JSON.parse((await cli(['run', folder, 'backwards', '--json'])).stdout).result).toEqual({
    result: 'dcba',
  })
  expect(await seenBy('lent')).toBe('')
})

test('a live folder keeps its .env in place', async () => {
  expect(await seenBy('live')).toBe('from-file')
  await set('live', 'from-page')
  expect(await seenBy('live')).toBe('from-page')
  expect(readFileSync(join(tools, 'live/.env'), 'utf8')).toBe('# mine\nAPI_KEY="from-page"\n')
  writeFiles(join(tools, 'live'), { '.env': Buffer.from('API_KEY=\xe1\xee\xeb\xf2', 'latin1') })
  const outcome = await call(server.api, 'live/backwards').catch((error) => ({ error: error.message }))
  expect(outcome.error).toContain('line 1 would be garbled')
  writeFiles(join(tools, 'live'), { '.env': '' })
})

test('a name or value that no environment can hold is refused', async () => {
  expect((await refusalOf(set('live', 'x', 'MY-KEY'))).message).toContain('letters, digits and _')
  expect((await refusalOf(set('live', 'a\0b'))).message).toContain('NUL')
})
