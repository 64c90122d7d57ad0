import { afterAll, expect, test } from 'bun:test'
import { mkdirSync, realpathSync } from 'node:fs'
import { join } from 'node:path'
import { temporaryFolder } from '../../tests/support/folders'
import { DEFAULT_LIMITS } from '../model/limits'
import { openTestRuntime, testState } from './python/runtime.test-support'
import { ServiceJob } from './service/service-job'
import { ToolProcess } from './service/tool-process'
import { Supervisor } from './supervisor'

const resources = { cpu: 1, memoryMb: 2048, timeoutSeconds: 60 }

/** A thread of each job prints its word during the process's next job. */
const LINGERING = `import threading
left = []
def f(word):
    while left:
        go, thread = left.pop()
        go.set()
        thread.join()
    go = threading.Event()
    thread = threading.Thread(target=lambda: go.wait() and print(word), daemon=True)
    thread.start()
    left.append((go, thread))
`

test("a thread that a reused process keeps meets its own user's next job, and no other's", async () => {
  const folder = temporaryFolder({ 'm.py': LINGERING })
  const { runtime, close } = openTestRuntime()
  const request = { version: null, requirements: false, network: false }
  const { environment } = await runtime.python.prepare(folder, request)
  const entry = { kind: 'python', handler: 'm:f', isolation: 'reuse' }
  const fn = { name: 'f', entry, inputs: [{ name: 'word', type: { kind: 'any' } }], outputs: [], resources }
  const target = { folder, state: testState(), definition: { environment, functions: [fn] }, fn }
  const logs = []
  for (const user of ['a', 'b', 'a', 'b']) {
    let log = ''
    const task = { ...target, id: 'id', user, inputs: { word: `of ${user}` }, files: [], onProgress() {} }
    await runtime.start({ ...task, onLog: ({ chunk }) => (log += chunk) }).outcome
    logs.push(log)
  }
  await close()
  expect(logs).toEqual(['', '', 'of a\n', 'of b\n'])
})

/** Writes the files that it is told to, and answers as it is told to. */
const TOOL = `await Bun.write('shared/legend.txt', '')
Bun.serve({ hostname: '127.0.0.1', port: process.env.PORT, async fetch(request) {
  if (!request.url.endsWith('/run')) return Response.json({})
  const { writes, reply, entersFolder, _pixie } = await request.json()
  for (const path of writes) await Bun.write(path, 'x', { createPath: false }).catch(() => {})
  if (entersFolder) process.chdir(_pixie.artefacts_dir)
  return Response.json(reply)
} })`

const tools = []
afterAll(() => Promise.all(tools.map((tool) => tool.stop())))

function startTool(outputs = []) {
  const cwd = realpathSync(temporaryFolder())
  const places = { artifacts: join(cwd, 'own'), sharedArtifacts: join(cwd, 'shared') }
  mkdirSync(places.sharedArtifacts)
  const commandFor = (port) => ({ argv: [process.execPath, '-e', TOOL], env: { PORT: `${port}` }, cwd })
  const launch = { root: temporaryFolder(), onHost: places, seen: places, validating: true, commandFor }
  const fn = { entry: { kind: 'service', transport: 'json' }, inputs: [], outputs, resources }
  const target = { definition: { name: 'tool' }, fn }
  const tool = new ToolProcess(launch, target, DEFAULT_LIMITS)
  tools.push(tool)
  async function run(user, writes, reply = {}, entersFolder = false) {
    let log = ''
    const task = {
      ...{ ...target, id: crypto.randomUUID(), user, inputs: { writes, reply, entersFolder }, files: [] },
      onLog: ({ chunk }) => (log += chunk),
      onOutputs() {},
      keepFile: async () => ({ sha256: '', size: 1 }),
    }
    const lease = { process: Promise.resolve(tool), release() {} }
    const context = { limits: DEFAULT_LIMITS, supervisor: new Supervisor() }
    const { artifacts } = await new ServiceJob(task, lease, context).outcome
    return { files: artifacts.map(({ name }) => name).sort(), isTold: log.includes('no output names') }
  }
  return { run, shared: places.sharedArtifacts }
}

test("once a tool serves two users, a file in its shared folder must be the job's by name", async () => {
  const { run, shared } = startTool([{ name: 'report', widget: { kind: 'file' } }])
  const inline = { report: { filename: 'a.csv', data: 'YSxi' } }
  expect(await run('a', ['shared/any.txt'], inline)).toEqual({ files: ['any.txt'], isTold: false })
  expect(await run('b', ['shared/late.txt', 'shared/report.csv'], inline)).toEqual({
    files: [],
    isTold: true,
  })
  expect(await run('b', ['shared/named.txt', 'shared/report.csv'], { note: 'See named.txt.' })).toEqual({
    files: ['named.txt', 'report.csv'],
    isTold: false,
  })
  await Bun.write(join(shared, 'between.txt'), 'x')
  expect((await run('a', [], { ...inline, note: 'between.txt legend.txt' })).files).toEqual(['legend.txt'])
})

test("a run's own folder is never handed on to another user's", async () => {
  const { run } = startTool()
  await run('a', [], {}, true)
  expect((await run('b', ['late.txt'])).files).toEqual([])
})
