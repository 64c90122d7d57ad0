// full-disk.test.ts runs this in a mount namespace where SMALL_DISK is a small tmpfs.
import { Database as Sqlite } from 'bun:sqlite'
import { afterAll, afterEach, beforeAll, expect, test } from 'bun:test'
import { randomBytes } from 'node:crypto'
import { appendFileSync, readdirSync, readFileSync, renameSync, rmSync, statfsSync } from 'node:fs'
import { basename, join } from 'node:path'
import type { JobView, Upload } from '../../src/api/schemas/jobs'
import type { SweepView } from '../../src/api/schemas/sweeps'
import type { RunView } from '../../src/api/schemas/workflows'
import { runCli } from '../support/cli'
import { eventually } from '../support/eventually'
import { temporaryFolder } from '../support/folders'
import { call, deploy, logOf, printed, pythonPackage, refusalOf, submit } from '../support/packages'
import { startTestServer, type TestServer } from '../support/server'

const disk = process.env.SMALL_DISK ?? ''
const home = join(disk, 'home')
const filler = join(disk, 'filler')
const FULL = /the disk is full[.;] free some room/i
const MB = 1024 * 1024

const CODE = `
import os, time
from pathlib import Path

def add(x: int):
    return {"x": x + 1}

def secret():
    return os.environ["KEY"]

def write(megabytes: int):
    print("writing")
    Path("out/artifacts/big").write_bytes(os.urandom(megabytes << 20))

def chatter(megabytes: int):
    print(os.urandom(megabytes << 19).hex())

def patient():
    Path("scratch/waiting").touch()
    while os.statvfs(".").f_bavail > 0:
        time.sleep(0.01)
    print("said while it was full", flush=True)
    time.sleep(0.2)  # The log is saved in batches.
    os.rename("scratch/waiting", "scratch/said")
    time.sleep(600)

def held(x: int):
    Path("scratch/waiting").touch()
    while not os.path.exists("/workspace/scratch/go"):
        time.sleep(0.01)
    return {"x": x + 1, "filling": "f" * 900_000}
`
const counting = { inputs: { x: { type: 'Integer' } }, outputs: { x: { type: 'Integer' } } }
const version = (label: string) =>
  pythonPackage('small', CODE, {
    version: label,
    functions: {
      add: counting,
      held: { ...counting, outputs: { ...counting.outputs, filling: { type: 'String' } } },
    },
    files: { 'notes.txt': label },
  })

let server: TestServer

function fill(bytesLeft = 0) {
  const { bavail, bsize } = statfsSync(disk)
  if (bavail * bsize > 64 * MB) throw new Error('SMALL_DISK is not small.')
  try {
    appendFileSync(filler, Buffer.alloc(bavail * bsize - bytesLeft))
  } catch (error) {
    // The server has taken a page meanwhile.
    if ((error as NodeJS.ErrnoException).code !== 'ENOSPC') throw error
  }
}
const free = () => rmSync(filler, { force: true })
const filesIn = (folder: string, pattern: string) => [
  ...new Bun.Glob(pattern).scanSync({ cwd: join(home, folder), absolute: true, dot: true }),
]

/** Empties the database's log, which would else have room for some writes within its own file. */
function emptyLog() {
  using sqlite = new Sqlite(join(home, 'toolcrib.db'))
  sqlite.run('pragma busy_timeout = 10000; pragma wal_checkpoint(truncate)')
}

/** Lets the jobs of `held` go on, until what is at this path has ended. */
function endOf<T extends { completed_at: string | null }>(path: string) {
  return eventually(async () => {
    for (const waiting of filesIn('run', '**/scratch/waiting')) renameSync(waiting, join(waiting, '../go'))
    const view = await server.api.get<T>(path)
    return view.completed_at ? view : null
  })
}

function upload(bytes: number) {
  const body = new FormData()
  body.set('file', new Blob([randomBytes(bytes)]), 'loads.bin')
  body.set('var_name', 'loads')
  return server.api.post<Upload>('/workflow-uploads', { body })
}

function runChain(first: string, wait?: number) {
  const nodes = {
    first: { function: `small/${first}`, with: { x: 'inputs.x' } },
    last: { function: 'small/add', with: { x: 'first.x' } },
  }
  const yaml = JSON.stringify({ workflow: 'chain', inputs: { x: 'Integer' }, nodes })
  return server.api.post<RunView>('/workflow-files/runs', {
    query: { wait },
    body: { yaml, inputs: { x: 1 } },
  })
}

function sweep(name: string, rows: number, wait?: number) {
  const body = {
    target: { package: 'small', function: name },
    vary: [{ input: 'x', range: `1..${rows}:${rows}` }],
  }
  return server.api.post<SweepView>('/sweeps', { query: { wait }, body })
}

const setSecret = (value: string) =>
  server.api.json('PUT', '/packages/small/secrets/KEY', { body: { value } })

const WORK = {
  job: () => call(server.api, 'small/add', { x: 1 }),
  upload: () => upload(MB),
  deploy: () => deploy(server.api, version('2.0.0')),
  run: () => runChain('add', 60),
  sweep: () => sweep('add', 3, 60),
  secret: () => setSecret('second'),
  backup: async () => (await server.api.send('GET', '/backup')).bytes(),
}

beforeAll(async () => {
  server = await startTestServer({ home })
  await deploy(server.api, version('1.0.0'))
  await setSecret('first')
  await WORK.job()
})
afterEach(free)
afterAll(() => server.stop())

test('all new work is refused with the reason, changes nothing, and succeeds once there is room', async () => {
  emptyLog()
  for (const [name, work] of Object.entries(WORK)) {
    fill()
    const { status, message } = await refusalOf(work())
    expect({ name, status, message }).toEqual({ name, status: 507, message: expect.stringMatching(FULL) })
  }
  const out = temporaryFolder()
  expect(await runCli(['backup', join(out, 'all.tar.gz')], { home })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(FULL),
  })
  expect(readdirSync(out)).toEqual([])
  expect(await server.api.get('/packages')).toMatchObject({ packages: [{ version: '1.0.0' }] })
  expect(filesIn('packages', '*/*').map((path) => basename(path))).toEqual(['.env'])
  expect(filesIn('run', '*/{blob-*,*.zip,backup-*/*}')).toEqual([])
  free()
  expect((await call(server.api, 'small/secret')).status).toBe('completed')
  expect(readFileSync(filesIn('packages', '*/.env')[0] ?? '', 'utf8')).toContain('first')
  expect((await WORK.job()).result).toEqual({ x: 2 })
  expect((await WORK.run()).terminal_outputs).toEqual({ last: { x: 3 } })
  expect(await WORK.sweep()).toMatchObject({ status: 'completed', completed: 3 })
  for (const work of [WORK.upload, WORK.deploy, WORK.secret, WORK.backup]) await work()
})

test.each([
  ['a file that it cannot write', 'write', 3],
  ['a file that cannot be kept', 'write', 1],
  ['a log that cannot be kept', 'chatter', 4],
])('a job fails for %s', async (_, name, megabytes) => {
  emptyLog()
  fill(1.5 * MB)
  const { status, error } = await call(server.api, `small/${name}`, { megabytes })
  expect([status, error]).toEqual(['failed', expect.stringMatching(FULL)])
  free()
  expect((await call(server.api, `small/${name}`, { megabytes: 1 })).status).toBe('completed')
})

test('what a job prints while the disk is full is kept once there is room', async () => {
  const id = await submit(server.api, 'small/patient')
  await eventually(() => filesIn('run', '**/scratch/waiting').length === 1)
  emptyLog()
  fill()
  await eventually(() => filesIn('run', '**/scratch/said').length === 1)
  free()
  await printed(server.api, id, 'while')
  await server.api.post(`/jobs/${id}/cancel`)
  expect(await logOf(server.api, id)).toBe('said while it was full\n')
})

test('a job, a run and a sweep under way end while the disk is still full, and can be resumed', async () => {
  const [job, run, swept] = [
    await submit(server.api, 'small/held', { x: 1 }),
    await runChain('held'),
    await sweep('held', 1),
  ]
  await eventually(() => filesIn('run', '**/scratch/waiting').length === 3)
  emptyLog()
  fill()
  expect(await endOf<JobView>(`/jobs/${job}`)).toMatchObject({
    status: 'failed',
    error: expect.stringMatching(FULL),
  })
  expect(await endOf<RunView>(`/workflow-runs/${run.id}`)).toMatchObject({
    status: 'failed',
    error_message: expect.stringMatching(FULL),
  })
  const { status, error } = await endOf<SweepView>(`/sweeps/${swept.id}`)
  const rows = await server.api.get(`/sweeps/${swept.id}/rows`)
  expect([status, error ?? JSON.stringify(rows)]).toEqual(['failed', expect.stringMatching(FULL)])
  expect((await refusalOf(WORK.job())).status).toBe(507)
  free()
  const resumed = await server.api.post<RunView>(`/workflow-runs/${run.id}/resume`)
  await server.api.post(`/sweeps/${swept.id}/resume`)
  expect((await endOf<RunView>(`/workflow-runs/${resumed.id}`)).terminal_outputs).toEqual({ last: { x: 3 } })
  expect(await endOf(`/sweeps/${swept.id}`)).toMatchObject({ status: 'completed', completed: 1 })
})

test('the database and every stored file are sound, and the server has told of no other fault', async () => {
  const { code, stderr } = await server.stop()
  const others = stderr.split('\n').filter((line) => line.includes('fault') && !FULL.test(line))
  expect([code, others]).toEqual([0, []])
  using sqlite = new Sqlite(join(home, 'toolcrib.db'))
  expect(sqlite.query('pragma integrity_check').values()).toEqual([['ok']])
  expect(sqlite.query('pragma foreign_key_check').values()).toEqual([])
  const blobs = filesIn('blobs', '*/*')
  expect(blobs.length).toBeGreaterThan(3)
  for (const path of blobs) expect(Bun.SHA256.hash(readFileSync(path), 'hex')).toBe(basename(path))
})

test('a server does not start and a command runs nothing, but a prune makes room', async () => {
  const refused = { code: 1, stderr: expect.stringMatching(FULL) }
  fill()
  expect(await runCli(['serve', '--port', '0'], { home: join(disk, 'new') })).toMatchObject(refused)
  expect(await runCli(['serve', '--port', '0'], { home })).toMatchObject(refused)
  expect(await runCli(['run', 'small', 'add', 'x=1'], { home })).toMatchObject(refused)
  expect(await runCli(['prune', '--older-than', '0', '--yes'], { home })).toMatchObject({ code: 0 })
  expect(await runCli(['run', 'small', 'add', 'x=1'], { home })).toMatchObject({ code: 0 })
})
