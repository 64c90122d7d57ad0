import { afterAll, beforeAll, expect, test } from 'bun:test'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { folderWith, pythonZip, zipOfFolder } from '../src/sources/sources.test-support'
import { cliWith } from './cli.test-support'
import { temporaryFolder } from './support/folders'
import { pythonPackage, refusalOf } from './support/packages'
import { startTestServer, type TestServer } from './support/server'
import { converse } from './support/terminal'
import { areaTool } from './validator.test-support'

const home = temporaryFolder()
const cli = cliWith({ home })
let server: TestServer

beforeAll(async () => {
  server = await startTestServer({ home })
})
afterAll(() => server.stop())

async function namesIn(zip: string) {
  const script = 'import sys, zipfile; print(*sorted(zipfile.ZipFile(sys.argv[1]).namelist()))'
  return (await Bun.$`python3 -c ${script} ${zip}`.text()).trim().split(' ')
}

async function importZip(path: string, query = {}) {
  const body = new FormData()
  body.set('file', Bun.file(path))
  return server.api.post('/packages/from-zip', { body, query })
}

const PRIVATE = {
  '.env': 'KEY=1234',
  '.env.local': 'KEY=1234',
  '.venv/pyvenv.cfg': '',
  'a.pyc': '',
  'data/state.db': '',
}

test('a tool is shared without secrets or data, from its folder and from its version', async () => {
  const files = { ...PRIVATE, '.env.example': 'KEY=', 'uv.lock': 'version = 1', 'src/data/table.csv': '' }
  const folder = temporaryFolder(areaTool('plate', { files, manifest: { version: '1.2.0' } }))
  const names = [
    '.env.example',
    'main.py',
    'pyproject.toml',
    'src/data/table.csv',
    'tool.json',
    'uv.lock',
  ].map((name) => `plate/${name}`)
  await cli.json(['deploy', folder])
  const cwd = temporaryFolder()
  await cli.json(['share', 'plate@1.2.0'], 0, { cwd })
  expect(await namesIn(join(cwd, 'plate-1.2.0.zip'))).toEqual(names)

  // The second zip must not hold the first.
  await cli.json(['share', '.'], 0, { cwd: folder })
  const { path } = await cli.json(['share', '.', '--out', 'mine.zip'], 0, { cwd: folder })
  expect(await namesIn(path)).toEqual(names)
  expect(await importZip(path, { new_id: 'plate-copy' })).toMatchObject({
    package: { name: 'plate-copy' },
    deployment_qualified: true,
  })
})

test('a MecaPy package keeps its data, and can be imported under a new name', async () => {
  const cwd = temporaryFolder()
  await cli.json(
    ['share', temporaryFolder(pythonPackage('sums', 'def one():\n    return {}', { files: PRIVATE }))],
    0,
    { cwd },
  )
  const zip = join(cwd, 'sums-1.0.0.zip')
  expect(await namesIn(zip)).toEqual(['sums/data/state.db', 'sums/main.py', 'sums/mecapy.yml'])
  expect((await cli.json(['deploy', zip, '--new-id', 'totals'])).package.name).toBe('totals')
  expect((await refusalOf(importZip(zip, { new_id: '../up' }))).message).toContain('cannot be the new id')
})

test('a folder with a binary deploys, but sharing it warns that the zip will be refused', async () => {
  const folder = temporaryFolder(areaTool('weights', { files: { 'model.bin': '1' } }))
  await cli.json(['deploy', folder])
  const out = temporaryFolder()
  expect((await cli.json(['share', folder, '--out', out])).warnings).toEqual([
    expect.stringContaining('native binary'),
  ])
  expect(readdirSync(out)).toEqual(['weights-0.0.0.zip'])
})

test("all that a tool's zip must not hold is refused at once", async () => {
  const files = {
    '.env': '',
    '.venv/a': '',
    '.venv/lib/b.so': '',
    'run.EXE': '',
    'lib/c.so.1': '',
    'notes.yaml': '',
  }
  const { detail } = await refusalOf(
    importZip(zipOfFolder(folderWith(areaTool('t', { files }), { 'link.py': 'main.py' }), 't/')),
  )
  expect(detail.problems.map(({ path }) => path).sort()).toEqual([
    't/.env',
    't/.venv',
    't/lib/c.so.1',
    't/link.py',
    't/run.EXE',
  ])
})

test.each([
  ['u/main.py', 'at its top'],
  ['t/old/tool.json', '2 tool.json files'],
  ['t/../up.py', 'up.py'],
  ['/up.py', 'up.py'],
])('a zip with %s beside the tool is refused', async (name, words) => {
  const zip = pythonZip(
    `z.writestr("t/tool.json", "{}")\nz.writestr("__MACOSX/t/._tool.json", "")\nz.writestr("${name}", "")`,
  )
  const { status, message } = await refusalOf(importZip(zip))
  expect([status, message]).toEqual([422, expect.stringContaining(words)])
})

test('on a clash of ids a terminal asks, and a script has flags', async () => {
  const zip = (code) => zipOfFolder(temporaryFolder(areaTool('clash', { code })), 'clash/')
  const versions = async (name) => (await server.api.get(`/packages/${name}/versions`)).total
  const answering = (keys, code) => converse(home, ['deploy', zip(code)], '[a]bort?', keys)
  await importZip(zip('# 1'))
  expect((await importZip(zip('# 1'), { on_clash: 'abort' })).unchanged).toBe(true)
  expect((await cli.json(['deploy', zip('# 2'), '--no-overwrite'], 1)).detail.clash).toBe('clash')
  expect((await answering('a\n', '# 2')).code).toBe(1)
  expect((await answering('n\nclash-2\n', '# 2')).code).toBe(0)
  expect([await versions('clash'), await versions('clash-2')]).toEqual([1, 1])
  expect((await answering('o\n', '# 2')).code).toBe(0)
  await cli.json(['deploy', zip('# 3')])
  expect(await versions('clash')).toBe(3)
})
