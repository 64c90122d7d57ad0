import { afterAll, beforeAll, describe, expect, test } from 'bun:test'
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { zipOf } from '../src/sources/data.test-support'
import { cliWith } from './cli.test-support'
import { bunApp } from './support/apps'
import { temporaryFolder, writeFiles } from './support/folders'
import { call, deploy, pythonPackage } from './support/packages'
import { startTestServer, type TestServer } from './support/server'
import { scripted } from './support/services'

const MANIFEST = `version: "1"
package:
  name: rods # for ties
  version: 1.0.0
secrets: [FACTOR]
functions:
  scale:
    handler: main:scale
    testcases: cases.json
    inputs: { force: Force }
    outputs: { force: Force }
`.replaceAll('\n', '\r\n')

const RODS = {
  'mecapy.yml': MANIFEST,
  'main.py': `import os
from pathlib import Path

def scale(force):
    print("scaling")
    (Path(os.environ["MECAPY_SCRATCH"]).parent / "out/artifacts/note.txt").write_text("tied")
    return {"force": force * float(os.environ["FACTOR"])}
`,
  'cases.json': '[{"name": "twice", "inputs": {"force": 2}, "expected": {"force": 4}}]',
  'data/table.csv': '1,2',
}

const [home, cwd, served] = [temporaryFolder(), temporaryFolder(), temporaryFolder()]
const cli = cliWith({ home, cwd })
let server: TestServer
let job: string

beforeAll(async () => {
  writeFiles(join(served, 'live'), pythonPackage('shims', 'def one(): return 1'))
  server = await startTestServer({ home, args: ['--tools', served] })
  writeFiles(join(cwd, 'rods'), RODS)
  await deploy(server.api, RODS)
  await server.api.json('PUT', '/packages/rods/secrets/FACTOR', { body: { value: '2' } })
  job = (await call(server.api, 'rods/scale', { force: 0.1 })).job_id
  const yaml = 'workflow: pull\nnodes: { rod: { function: rods/scale, constants: { force: 3 } } }'
  await server.api.post('/workflow-files/import', { body: { yaml } })
})
afterAll(() => server.stop())

const rename = (from, name) => server.api.post(`/packages/${from}/rename`, { body: { name } })

describe('rename', () => {
  test('lists its effects, and waits for a yes', async () => {
    const { code, stderr } = await cli.run(['package', 'rename', 'rods', 'ties'])
    expect(code).toBe(2)
    expect(stderr).toMatch(/The folder becomes .*1 version.*go on using it: pull.*--yes/s)
    expect(readdirSync(cwd)).toEqual(['rods'])
    await expect(rename('rods', 'shims')).rejects.toThrow('already here')
    await expect(rename('rods@1.0.0', 'ties')).rejects.toThrow('with no version')
  })

  test('takes along the folder, history, secrets and workflows', async () => {
    expect((await server.api.get('/history', { query: { q: 'rods' } })).total).toBe(1)
    await cli.json(['package', 'rename', 'rods', 'ties', '--yes'])
    expect(readFileSync(join(cwd, 'ties/mecapy.yml'), 'utf8')).toBe(MANIFEST.replace('rods', 'ties'))
    await expect(server.api.get('/packages/rods')).rejects.toThrow('No package is named "rods"')
    expect(await server.api.get(`/jobs/${job}`)).toMatchObject({ package_name: 'ties' })
    const found = (q, route = '/history') =>
      server.api.get(route, { query: { q } }).then(({ total }) => total)
    expect([await found('ties'), await found('ties', '/files'), await found('rods')]).toEqual([1, 1, 0])
    expect((await call(server.api, 'ties/scale', { force: 5 })).result.force).toBe(10)
    expect(await server.api.post('/workflows/pull/runs?wait=60')).toMatchObject({ status: 'completed' })
    expect((await cli.run(['workflow', 'export', 'pull'])).stdout).toContain('ties@1.0.0/scale')
    expect(await server.api.get('/packages/ties/share-plan')).toMatchObject({ filename: 'ties-1.0.0.zip' })
  })

  test('frees the old name, whose new package shares nothing with it', async () => {
    expect(await deploy(server.api, RODS)).toMatchObject({ unchanged: false, package: { name: 'rods' } })
    const { results } = await cli.json(['package', 'revalidate'], 1)
    const failed = results.map(({ name, report }) => [name, report.overall === 'fail'])
    // Only ties has the secret that the test case needs.
    expect(Object.fromEntries(failed)).toEqual({ rods: true, shims: false, ties: false })
  })

  test('rewrites the manifest of a live folder', async () => {
    const { job_id } = await call(server.api, 'shims/one')
    await rename('shims', 'washers')
    expect(readFileSync(join(served, 'live/mecapy.yml'), 'utf8')).toContain('"name": "washers"')
    expect((await call(server.api, 'washers/one')).status).toBe('completed')
    expect((await server.api.get('/jobs', { query: { package: 'washers' } })).jobs.at(-1).id).toBe(job_id)
  })
})

test('a fork has the files, and neither secrets nor jobs', async () => {
  writeFiles(cwd, { 'ties/.env': 'FACTOR=2', 'ties/.env.local': 'FACTOR=3' })
  await cli.json(['package', 'fork', 'ties', 'stays'])
  await cli.json(['package', 'fork', 'ties@1.0.0', 'guys', '--out', 'guys'])
  for (const name of ['stays', 'guys']) {
    expect(readdirSync(join(cwd, name)).sort()).toEqual(['cases.json', 'data', 'main.py', 'mecapy.yml'])
    expect(readFileSync(join(cwd, name, 'mecapy.yml'), 'utf8')).toBe(MANIFEST.replace('rods', name))
  }
  await server.api.post('/packages/ties/fork', { body: { name: 'links' } })
  expect((await server.api.get('/packages/links/secrets')).secrets).toMatchObject([{ is_set: false }])
  await expect(server.api.post('/packages/ties/fork', { body: { name: 'links' } })).rejects.toThrow(
    'already here',
  )
})

test('cite writes the checksum of a copy, and lint sees a .env that git would take', async () => {
  writeFiles(cwd, { 'paper.pdf': 'abc' })
  await cli.json(['package', 'cite', 'ties', 'doi:10.1000/182', '--file', 'paper.pdf'])
  expect(readFileSync(join(cwd, 'ties/mecapy.yml'), 'utf8')).toMatch(/\r\nsource: .*"ba7816bf8f01\w+" }\r\n$/)
  await Bun.$`git init -q`.cwd(join(cwd, 'ties'))
  const { checks } = await cli.json(['package', 'lint', 'ties'], 1)
  expect(checks.filter(({ status }) => status === 'fail')).toMatchObject([{ name: 'env_ignored' }])
})

test('an output goes to the clipboard, and files to a folder', async () => {
  const bin = temporaryFolder({ pbcopy: '#!/bin/sh\ncat > "$0.txt"\n' })
  chmodSync(join(bin, 'pbcopy'), 0o755)
  await cli.json(['export', 'copy', job, 'force'], 0, {
    env: { PATH: `${bin}:${process.env.PATH}` },
  })
  expect(readFileSync(join(bin, 'pbcopy.txt'), 'utf8')).toBe('0.2')
  const { path } = await cli.json(['export', 'open', job])
  expect(readFileSync(join(path, 'note.txt'), 'utf8')).toBe('tied')
  expect(await server.api.get('/packages/ties/logs')).toMatchObject({ source: 'job', text: 'scaling\n' })
})

describe('data', () => {
  const READ = 'out["answer"] = float((HERE / "data/sets/n.txt").read_text())'

  test("reaches a tool's next job, and is kept by a rename", async () => {
    await deploy(server.api, scripted('gauge', { manifest: { cache: true } }))
    await server.api.json('PUT', '/packages/gauge/secrets/KEY', { body: { value: 'hush-hush' } })
    writeFiles(cwd, { 'n.txt': '7', 'loads/n.txt': '7', 'loads/größe/empty.txt': '' })
    await cli.json(['data', 'add', 'gauge', 'loads', '--as', 'sets'])
    expect((await call(server.api, 'gauge/run', { code: READ })).result.answer).toBe(7)

    const body = new FormData()
    body.set('file', new Blob([await zipOf({ 'n.txt': '8' })]), 'sets.zip')
    const add = (replace) =>
      server.api.post('/packages/gauge/data', { body, query: { path: 'sets', unzip: true, replace } })
    await expect(add(false)).rejects.toThrow('already has "sets/n.txt"')
    await add(true)
    await rename('gauge', 'meter')
    // The same inputs as before: a cached 7 would be wrong.
    expect((await call(server.api, 'meter/run', { code: READ })).result.answer).toBe(8)
  })

  test('status and logs show the warm tool, without its secrets', async () => {
    await call(server.api, 'meter/run', { code: 'print("first"); print("key", os.environ["KEY"])' })
    expect((await cli.run(['package', 'logs', 'meter', '-n', '1'])).stdout).toBe('key ***\n')
    const { url, warm } = await cli.json(['status'])
    expect([url, warm]).toMatchObject([server.url, [{ package: 'meter', jobs: 0 }]])
  })

  test('is deleted only after a yes', async () => {
    expect((await cli.run(['data', 'remove', 'meter', 'sets'])).stderr).toContain('sets/n.txt. Add --yes')
    expect(await cli.json(['data', 'remove', 'meter', 'sets', '--yes'])).toMatchObject({
      files: [
        { path: 'sets/größe/empty.txt', size: 0 },
        { path: 'sets/n.txt', size: 1 },
      ],
    })
    expect((await server.api.get('/packages/meter/data')).files).toEqual([])
  })

  test('of a package with no lasting data goes into its folder', async () => {
    expect((await cli.run(['data', 'add', 'links', 'n.txt'])).stderr).toContain("Give the package's folder")
    await cli.json(['data', 'add', 'stays', 'n.txt'])
    expect(existsSync(join(cwd, 'stays/data/n.txt'))).toBe(true)
  })

  test("is an app's DATA_DIR, also after a rename", async () => {
    await deploy(server.api, bunApp('desk', { before: 'console.log("has", has("n.txt"))' }))
    await cli.json(['data', 'add', 'desk', 'n.txt'])
    await rename('desk', 'bench')
    expect((await cli.json(['package', 'logs', 'bench'])).text).toMatch(/has false.*has true/s)
    expect((await server.api.get('/packages/bench/data')).files).toEqual([{ path: 'n.txt', size: 1 }])
  })
})
