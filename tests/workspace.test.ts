import { afterAll, beforeAll, expect, test } from 'bun:test'
import { join } from 'node:path'
import type { JobStreamEvent, Upload } from '../src/api/schemas/jobs'
import { eventually } from './support/eventually'
import { temporaryFolder } from './support/folders'
import { call, deploy, getJob, logOf, pythonPackage, refusalOf, submit } from './support/packages'
import { startTestServer, type TestServer } from './support/server'

const CODE = `
import json, os, sys, time
from pathlib import Path

def shout(table: Path, times: int):
    Path("/workspace/out/files/loud.txt").write_text(table.read_text().upper() * times)
    table.write_text("spoilt")
    os.makedirs("out/artifacts/plots")
    Path("out/artifacts/plots/a b#1.svg").write_text("<svg/>")
    return {"seen": str(table), "data": json.load(open("in/data.json")), "list": json.load(open("out/files/list.json"))}

def returned():
    Path("anywhere.csv").write_text("a,b")
    return Path("anywhere.csv")

def crossed():
    Path("out/files/upper.txt").write_text("smaller")
    Path("out/files/lower.txt").write_text("larger")
    return {"upper": Path("out/files/lower.txt"), "lower": Path("out/files/upper.txt")}

def forgetful():
    return {}

def big():
    Path("out/files/large.bin").write_bytes(bytes(17 * 1024 * 1024))

def mess(where: str):
    Path(where).write_text("left over")
    os.chmod("out/artifacts", 0o500)

def look():
    found = [os.path.join(top, name) for root in ("/workspace", "/tmp") for top, _, names in os.walk(root) for name in names]
    return {"files": sorted(found), "data": Path("in/data.json").read_text(), "writable": os.access("out/artifacts", os.W_OK)}

def links(target: str):
    os.symlink(target, "out/artifacts/file")
    os.symlink(os.path.dirname(target), "out/artifacts/folder")
    os.symlink(target, "out/progress.jsonl")
    os.mkfifo("out/artifacts/pipe")
    Path("out/artifacts/real").write_text("real")

def swapped(target: str):
    os.rmdir("out/artifacts")
    os.symlink(os.path.dirname(target), "out/artifacts")

def stepping():
    with open("out/progress.jsonl", "a") as progress:
        progress.write('{"step": 1, "total": 4, "message": "meshing"}\\nnot json\\n{"step": 2, "to')
    print("waiting")
    time.sleep(600)

def by_files():
    Path("out/data.json").write_text('{"area": 2.5}')

def by_error_file():
    Path("out/_error.json").write_text('{"error": "The mesh is open.", "type": "MeshError"}')
    sys.exit(1)

def table():
    return open("data/grades.txt").read()

def flood():
    print("first line")
    for _ in range(3000):
        print("x" * 1000)
    print("last line")

def huge():
    return "x" * 2_000_000

def swarm():
    for number in range(30):
        Path(f"out/artifacts/{number}").touch()
`

const FUNCTIONS = {
  shout: {
    inputs: { table: { type: 'File[csv]' }, times: { type: 'Integer' } },
    outputs: { loud: { type: 'File[txt]' }, extra: { type: 'File', required: false } },
  },
  returned: { outputs: { report: { type: 'File[csv]' } } },
  crossed: { outputs: { upper: { type: 'File' }, lower: { type: 'File' } } },
  forgetful: { outputs: { report: { type: 'File[csv]' } } },
  big: { outputs: { large: { type: 'File' } } },
  by_files: { outputs: { area: { type: 'Area' } } },
}

let server: TestServer
const run = (fn: string, payload?: object, files?: object) => call(server.api, `files/${fn}`, payload, files)
const download = (uri?: string) => fetch(server.url + uri)

function upload(content: BlobPart, filename: string, port = 'table') {
  const body = new FormData()
  body.set('file', new Blob([content]), filename)
  body.set('var_name', port)
  return server.api.post<Upload>('/packages/files/functions/shout/uploads', { body })
}

beforeAll(async () => {
  const limits = { LOG_MB: '1', JSON_MB: '1', UPLOAD_MB: '1', JOB_FILES: '20' }
  server = await startTestServer({
    env: Object.fromEntries(Object.entries(limits).map(([name, value]) => [`TOOLCRIB_MAX_${name}`, value])),
  })
  await deploy(
    server.api,
    pythonPackage('files', CODE, { functions: FUNCTIONS, files: { 'data/grades.txt': '8.8' } }),
  )
})
afterAll(() => server.stop())

test('a file goes in and comes out, and an upload keeps its name and content', async () => {
  const name = 'Prüfung (2) 梁.CSV'
  const uploaded = await upload('ab', name)
  expect(uploaded).toMatchObject({ var_name: 'table', filename: name, extension: 'CSV', size_bytes: 2 })
  await run('shout', { times: 1 }, { table: uploaded.upload_id })
  const { result, job_id } = await run('shout', { times: 2 }, { table: uploaded.upload_id })
  const uri = `/api/jobs/${job_id}/files/artifacts/plots/a%20b%231.svg`
  expect(result).toEqual({
    seen: '/workspace/in/files/table.CSV',
    data: { times: 2 },
    list: { required: ['loud'], optional: ['extra'] },
    _output_files: { loud: btoa('ABAB') },
    _artifacts: { 'plots/a b#1.svg': { uri, size: 6, sha256: Bun.SHA256.hash('<svg/>', 'hex') } },
  })
  const picture = await download(uri)
  expect(picture.headers.get('content-type')).toBe('application/octet-stream')
  expect(await picture.text()).toBe('<svg/>')
  const { input_files } = await getJob(server.api, job_id)
  const original = await download(input_files.table?.uri)
  expect(input_files.table?.filename).toBe(name)
  expect(decodeURIComponent(original.headers.get('content-disposition') ?? '')).toEndWith(
    `filename*=UTF-8''${name}`,
  )
  expect(await original.text()).toBe('ab')
})

test("a returned file may lie in the place of another output's", async () => {
  const { result } = await run('crossed')
  expect(result._output_files).toEqual({ upper: btoa('larger'), lower: btoa('smaller') })
})

test.each([
  ['a wrong extension', () => upload('a', 'a.xlsx'), 422, /csv/],
  ['an unknown port', () => upload('a', 'a.csv', 'tabel'), 422, /table/],
  ['a port that is no file', () => upload('a', 'a.csv', 'times'), 422, /times/],
  [
    'a file past the limit',
    () => upload(new Uint8Array(1024 * 1024 + 1), 'a.csv'),
    413,
    /TOOLCRIB_MAX_UPLOAD_MB/,
  ],
  [
    'a file far past the limit',
    () => upload(new Uint8Array(3_000_000), 'a.csv'),
    413,
    /TOOLCRIB_MAX_UPLOAD_MB/,
  ],
  ['an unknown upload', () => run('shout', { times: 1 }, { table: 'nothing' }), 422, /does not exist/],
  ['a path for a file', () => run('shout', { times: 1, table: '/etc/passwd' }), 422, /table/],
])('%s is refused', async (_, request, status, message) => {
  expect(await refusalOf(request())).toMatchObject({ status, message: expect.stringMatching(message) })
})

test('a returned path is a file output, and a missing one fails the job', async () => {
  expect((await run('returned')).result).toEqual({ _output_files: { report: btoa('a,b') } })
  expect(await run('forgetful')).toMatchObject({ status: 'failed', error: expect.stringContaining('report') })
})

test('a file too large to inline can be downloaded', async () => {
  const { result, output_files } = await run('big')
  expect(result).toEqual({ _output_files: {} })
  expect((await (await download(output_files?.large?.uri)).bytes()).length).toBe(17 * 1024 * 1024)
})

test.each(['scratch/a', 'a', '/tmp/a', '/dev/shm/a', 'in/files/a', 'in/data.json', 'out/a', 'out/files/a'])(
  'the next job finds nothing of %s',
  async (where) => {
    expect((await run('mess', { where })).status).toBe('completed')
    expect((await run('look')).result).toEqual({
      files: ['in/data.json', 'main.py', 'mecapy.yml', 'out/files/list.json'].map(
        (name) => `/workspace/${name}`,
      ),
      data: '{}',
      writable: true,
    })
  },
)

test('a link in out/ is never followed', async () => {
  const target = join(temporaryFolder({ secret: '{"step": 1, "message": "secret"}\n' }), 'secret')
  const { job_id } = await run('links', { target })
  const job = await getJob(server.api, job_id)
  expect(Object.keys(job.artifacts)).toEqual(['real'])
  expect(job.progress).toBeNull()
  expect(await logOf(server.api, job_id)).toContain('out/artifacts/file was not kept')
  expect((await getJob(server.api, (await run('swapped', { target })).job_id)).artifacts).toEqual({})
  expect(await Bun.file(target).exists()).toBe(true)
})

test('progress and logs are shown while the job runs', async () => {
  const id = await submit(server.api, 'files/stepping')
  const events: JobStreamEvent[] = []
  const followed = (async () => {
    for await (const event of server.api.events<JobStreamEvent>(`/jobs/${id}/events`)) events.push(event)
  })()
  const dataOf = (name: string) => events.filter(({ event }) => event === name).map(({ data }) => data)
  await eventually(() => dataOf('progress').length > 0 && dataOf('log').length > 0)
  await server.api.post(`/jobs/${id}/cancel`)
  await followed
  expect(dataOf('progress')).toEqual([{ step: 1, total: 4, message: 'meshing' }])
  expect(
    dataOf('log')
      .map(({ chunk }) => chunk)
      .join(''),
  ).toBe('waiting\n')
  expect(dataOf('status').slice(-2)).toEqual([{ status: 'running' }, { status: 'cancelled' }])
  expect(events.at(-1)).toMatchObject({ event: 'end', data: { id, status: 'cancelled' } })
})

test('outputs and errors may be written as files, as a container does', async () => {
  expect((await run('by_files')).result).toEqual({ area: 2.5 })
  expect((await run('by_error_file')).error_detail).toEqual({
    error: 'The mesh is open.',
    type: 'MeshError',
    traceback: null,
  })
})

test("a relative path finds the package's own files", async () => {
  expect((await run('table')).result).toEqual({ result: '8.8' })
})

test('a long log keeps its start and its end', async () => {
  const log = await logOf(server.api, (await run('flood')).job_id)
  expect(log).toStartWith('first line\n')
  expect(log).toEndWith('last line\n')
  const [notice = '', count = ''] = /\n\[([\d,]+) bytes are left out.*TOOLCRIB_MAX_LOG_MB.*\n/.exec(log) ?? []
  expect(log.length - notice.length).toBeLessThanOrEqual(1024 * 1024)
  expect(log.length - notice.length + Number(count.replaceAll(',', ''))).toBe(11 + 3000 * 1001 + 10)
})

test.each([
  ['huge', 'TOOLCRIB_MAX_JSON_MB'],
  ['swarm', 'TOOLCRIB_MAX_JOB_FILES'],
])('%s outputs fail the job and name the limit', async (fn, setting) => {
  expect(await run(fn)).toMatchObject({ status: 'failed', error: expect.stringContaining(setting) })
  expect((await run('table')).status).toBe('completed')
})
