import { afterAll, beforeAll, describe, expect, test } from 'bun:test'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { PackageView } from '../src/api/schemas/packages'
import type { ApiClient } from '../src/client/api-client'
import { eventually } from './support/eventually'
import { temporaryFolder, writeFiles } from './support/folders'
import { call, deploy, endOf, getJob, logOf, printed, pythonPackage, submit } from './support/packages'
import { processesWith, uniqueSeconds } from './support/processes'
import { startTestServer, type TestServer } from './support/server'
import { scripted } from './support/services'

const HANG = 'print("hanging"); time.sleep(900)'
const live = join(temporaryFolder(), 'its-folder')

let server: TestServer
let api: ApiClient
beforeAll(async () => {
  writeFiles(live, scripted('its-id'))
  const env = { TOOLCRIB_CONCURRENCY: '3', TOOLCRIB_MAX_WARM_TOOLS: '2', SERVER_ONLY: 'x' }
  server = await startTestServer({ env, args: ['--tools', live] })
  api = server.api
  const files = {
    'src/solver/__init__.py': 'VALUE = 7',
    'data/seed.txt': 'seed',
    'weights.npy': new Uint8Array(5e6),
  }
  const tools = [
    scripted('usual', {
      files,
      manifest: { max_memory_mb: 200 },
      project: '[project.optional-dependencies]\nextra = ["six"]',
    }),
    scripted('serial', { manifest: { concurrent: false, pinned_warm: true, version: 'two' } }),
    scripted('brief', { manifest: { max_runtime_seconds: 0.1, warm_keep_seconds: 0, version: 'v1.2.3' } }),
    pythonPackage('other', 'def one():\n    return {"x": 1}'),
  ]
  await Promise.all(tools.map((tool) => deploy(api, tool)))
})
afterAll(async () => expect((await server.stop()).stderr).not.toContain('fault'))

async function ask(tool: string, code = '') {
  const { result, error_detail } = await call(api, `${tool}/run`, { code })
  if (!result) throw new Error(`${error_detail.error}\n${error_detail.traceback}`)
  return result
}
const bootOf = async (tool: string) => (await ask(tool)).boot
const spawnSleep = (seconds: string) => `subprocess.Popen(["sleep", "${seconds}"])\n`
const gone = (seconds: string) => eventually(() => processesWith(seconds).length === 0)

describe('a tool', () => {
  test('imports its src/, reads its files, and writes in its folder but not to its code', async () => {
    const result = await ask(
      'usual',
      `
import solver
(HERE / "cache").mkdir()
Path("cache/x").write_text("kept")
out.update(answer=solver.VALUE, x=(HERE / "cache/x").read_text(), size=len(Path("weights.npy").read_bytes()))
out["writable"] = [os.access(path, os.W_OK) for path in ["main.py", "weights.npy", sys.prefix]]`,
    )
    expect(result).toMatchObject({ answer: 7, x: 'kept', size: 5e6, writable: [false, false, false] })
  })

  test("sees no other package, and none of the server's home or variables", async () => {
    const paths = JSON.stringify([server.home, live, import.meta.dir])
    const result = await ask(
      'usual',
      `out.update(env=dict(os.environ), tools=os.listdir(HERE.parent), seen=[p for p in ${paths} if os.path.exists(p)])`,
    )
    expect(result).toMatchObject({
      tools: ['usual'],
      seen: [],
      env: { PIXIE_TOOL_ID: 'usual', PYTHONUNBUFFERED: '1' },
    })
    expect(
      Object.keys(result.env).filter((name) => /SERVER_ONLY|TOOLCRIB|PIXIE_VALIDATE/.test(name)),
    ).toEqual([])
  })

  test('restarts with a new secret, which python-dotenv reads too, and keeps data/ and HOME', async () => {
    const { boot } = await ask(
      'usual',
      'Path("data/count").write_text("1"); (Path.home() / "model").write_text("2")',
    )
    const value = 'a "b" \\ c\nd'
    await api.json('PUT', '/packages/usual/secrets/API_KEY', { body: { value } })
    const result = await ask(
      'usual',
      `
from dotenv import dotenv_values
out["keys"] = [os.environ["API_KEY"], dotenv_values(HERE / ".env")["API_KEY"]]
out["kept"] = [Path(p).read_text() for p in ["data/seed.txt", "data/count", Path.home() / "model"]]`,
    )
    expect(result).toMatchObject({ keys: [value, value], kept: ['seed', '1', '2'] })
    expect(result.boot).not.toBe(boot)
  })

  test('gets an optional group only when its setting names it', async () => {
    const hasSix = async () =>
      (await ask('usual', 'import importlib.util as u; out["six"] = bool(u.find_spec("six"))')).six
    expect(await hasSix()).toBe(false)
    await api.json('PUT', '/packages/usual/settings', { body: { dependency_groups: ['extra', 'long-gone'] } })
    expect(await hasSix()).toBe(true)
  })

  test('has its version if that is semantic, and else a build number', async () => {
    const versionOf = async (name: string) => (await api.get<PackageView>(`/packages/${name}`)).version
    expect(await Promise.all(['usual', 'serial', 'brief'].map(versionOf))).toEqual(['1', '1', '1.2.3'])
  })
})

test('a live tool is found by id or folder, keeps data/ in place, and follows its tool.json', async () => {
  const { boot } = await ask('its-folder', 'Path("data/x").write_text("here"); Path("litter").touch()')
  expect(await bootOf('its-id')).toBe(boot)
  expect(readFileSync(join(live, 'data/x'), 'utf8')).toBe('here')
  expect(readdirSync(live).sort()).toEqual(['data', 'main.py', 'pyproject.toml', 'tool.json'])
  for (const archived of [true, false]) {
    writeFiles(live, scripted('its-id', { manifest: archived ? { archived } : {} }))
    expect(await bootOf('its-id')).not.toBe(boot)
    expect((await api.get<PackageView>('/packages/its-id')).is_archived).toBe(archived)
  }
})

test('the least recently used tool is stopped, but not a pinned one, and an idle one by its age', async () => {
  const [pinned, usual] = [await bootOf('serial'), await bootOf('usual')]
  const seconds = uniqueSeconds()
  await ask('brief', spawnSleep(seconds))
  await gone(seconds)
  expect(await bootOf('serial')).toBe(pinned)
  expect(await bootOf('usual')).not.toBe(usual)
})

test('with concurrent: false jobs wait their turn as pending, and leave the slots to others', async () => {
  const ids = [
    await submit(api, 'serial/run', {
      code: `print("first")\nwhile run_id not in cancelled: time.sleep(0.01)`,
    }),
  ]
  for (const turn of [1, 2, 3, 4]) {
    ids.push(await submit(api, 'serial/run', { code: `open("turns", "a").write("${turn}")` }))
  }
  await printed(api, ids[0], 'first')
  expect((await call(api, 'other/one')).status).toBe('completed')
  const statuses = () => Promise.all(ids.map(async (id) => (await getJob(api, id)).status))
  expect(await statuses()).toEqual(['running', 'pending', 'pending', 'pending', 'pending'])
  for (const id of [ids[2], ids[0]]) await api.post(`/jobs/${id}/cancel`)
  expect((await ask('serial', 'out["turns"] = open("turns").read()')).turns).toBe('134')
})

test('past its memory a tool is killed, and the next job works', async () => {
  const { error_detail } = await call(api, 'usual/run', { code: `x = b"x" * 300_000_000; ${HANG}` })
  expect(error_detail).toMatchObject({ type: 'MemoryLimit', error: expect.stringContaining('max_memory_mb') })
  expect((await ask('usual')).answer).toBe(1)
})

test('a hang ends at its limit or after a cancel, and a job beside it is spared', async () => {
  const [late, deaf] = [uniqueSeconds(), uniqueSeconds()]
  const timedOut = await submit(api, 'brief/run', { code: spawnSleep(late) + HANG })
  const cancelled = await submit(api, 'usual/run', { code: spawnSleep(deaf) + HANG })
  const beside = await submit(api, 'usual/run', { code: 'print("waiting"); wait_for("go")' })
  await Promise.all([printed(api, cancelled, 'hanging'), printed(api, beside, 'waiting')])
  await api.post(`/jobs/${cancelled}/cancel`)
  expect((await endOf(api, cancelled)).status).toBe('cancelled')
  await ask('usual', 'Path("data/go").touch()')
  expect((await endOf(api, beside)).status).toBe('completed')
  expect(await endOf(api, timedOut)).toMatchObject({
    status: 'timeout',
    error_detail: { error: expect.stringContaining('max_runtime_seconds'), traceback: 'hanging' },
  })
  await Promise.all([gone(late), gone(deaf)])
  expect((await ask('brief')).answer).toBe(1)
})

test('a tool that no longer starts says why, and one whose schema drifts only logs that', async () => {
  const code = `
if os.environ.get("STATE") == "b": sys.exit("No licence.")
if os.environ.get("STATE") == "d": (HERE / "tool.json").write_text("{}")`
  await deploy(api, scripted('fragile', { code }))
  await api.json('PUT', '/packages/fragile/secrets/STATE', { body: { value: 'b' } })
  expect((await call(api, 'fragile/run')).error_detail).toEqual({
    type: 'StartFailed',
    error: 'The tool ended with exit code 1 before it was healthy.',
    traceback: 'No licence.',
  })
  await api.json('PUT', '/packages/fragile/secrets/STATE', { body: { value: 'd' } })
  const { status, job_id } = await call(api, 'fragile/run')
  expect([status, await logOf(api, job_id)]).toEqual(['completed', '[/schema differs from tool.json.]\n'])
})

test.each([
  ['on', 'kill'],
  ['off', 'kill'],
  ['on', 'stop'],
] as const)('with the sandbox %s, no tool outlives a %s of the server', async (sandbox, ending) => {
  const seconds = uniqueSeconds()
  const folder = join(temporaryFolder(), 'tool')
  const code = `app.router.on_shutdown.append(lambda: (HERE / "data/closed").touch())`
  writeFiles(folder, scripted(`tool-${seconds.slice(4)}`, { code }))
  const home = temporaryFolder()
  const own = await startTestServer({ home, env: { TOOLCRIB_SANDBOX: sandbox }, args: ['--tools', folder] })
  try {
    expect((await call(own.api, 'tool/run', { code: spawnSleep(seconds) })).status).toBe('completed')
    expect(processesWith(seconds.slice(4)).length).toBeGreaterThanOrEqual(2)
  } finally {
    await own[ending]()
  }
  await gone(seconds.slice(4))
  if (ending === 'stop') expect(existsSync(join(folder, 'data/closed'))).toBe(true)
})
