import { expect, test } from 'bun:test'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { temporaryFolder } from '../../tests/support/folders'
import { INTERRUPTED } from '../model/job'
import { DEFAULT_LIMITS } from '../model/limits'
import { ContainerJob } from './container/container-job'
import { openTestRuntime, testState } from './python/runtime.test-support'
import { ServiceJob } from './service/service-job'
import { ToolProcess } from './service/tool-process'
import { Supervisor } from './supervisor'

const TOOL = `Bun.serve({ hostname: '127.0.0.1', port: process.env.PORT, async fetch({ url }) {
  if (url.endsWith('/run')) await Bun.write('called', '')
  return Response.json({})
} })`

const fn = {
  entry: { kind: 'service', transport: 'json' },
  inputs: [],
  outputs: [],
  resources: { cpu: 1, memoryMb: 2048, timeoutSeconds: 60 },
}

/** Each starts a job whose function makes the file `called` in `cwd`. */
const JOBS = {
  container(task, cwd, context) {
    const start = () => {
      const child = Bun.spawn(['touch', 'called'], { cwd, stderr: 'pipe' })
      const { pid, stdout, stderr } = child
      return {
        pid,
        stdout,
        stderr,
        kill: () => child.kill(),
        exited: child.exited.then((code) => ({ code })),
      }
    }
    return new ContainerJob(task, {}, async () => ({ start, async dispose() {} }), context)
  },
  service(task, cwd, context) {
    const places = { artifacts: join(cwd, 'own'), sharedArtifacts: join(cwd, 'shared') }
    const commandFor = (port) => ({ argv: [process.execPath, '-e', TOOL], env: { PORT: `${port}` }, cwd })
    const launch = { root: temporaryFolder(), onHost: places, seen: places, validating: true, commandFor }
    const tool = new ToolProcess(launch, task, context.limits)
    return new ServiceJob(task, { process: Promise.resolve(tool), release: () => tool.stop() }, context)
  },
}

test.each(Object.keys(JOBS))('a %s job that was taken away while it got ready never runs', async (kind) => {
  async function isCalled(isTaken) {
    const cwd = temporaryFolder()
    const context = { scratch: temporaryFolder(), limits: DEFAULT_LIMITS, supervisor: new Supervisor() }
    const beforeStart = async () => isTaken && job.cancel()
    const task = { id: 'a', definition: { name: 'a' }, fn, inputs: {}, files: [], onLog() {}, onOutputs() {} }
    const job = JOBS[kind]({ ...task, beforeStart }, cwd, context)
    await Promise.all([job.outcome, job.tidied])
    return existsSync(join(cwd, 'called'))
  }
  expect([await isCalled(false), await isCalled(true)]).toEqual([true, false])
})

test('a Python job is asked about only once its slow import is done, and never runs if it was taken away', async () => {
  const code =
    'import time\ntime.sleep(0.3)\nLOADED = time.time()\ndef f():\n    print("called")\n    return LOADED\n'
  const folder = temporaryFolder({ 'slow.py': code })
  const { runtime, close } = openTestRuntime()
  const { environment } = await runtime.python.prepare(folder, {
    version: null,
    requirements: false,
    network: false,
  })
  const slow = { ...fn, name: 'f', entry: { kind: 'python', handler: 'slow:f', isolation: 'fork' } }
  async function run(isTaken, validMs = 60_000) {
    const seen = { askedAt: 0, log: '' }
    const job = runtime.start({
      ...{ id: 'a', folder, state: testState(), definition: { environment, functions: [slow] }, fn: slow },
      ...{ inputs: {}, files: [], onProgress() {}, onLog: ({ chunk }) => (seen.log += chunk) },
      async beforeStart() {
        seen.askedAt = Date.now() + 1
        if (isTaken) job.cancel()
        return Date.now() + validMs
      },
    })
    const { status, outputs, error } = await job.outcome
    return { status, outputs, error, ...seen }
  }
  const [kept, taken, late] = [await run(false), await run(true), await run(false, -1)]
  await close()
  expect([late.log, late.error?.type]).toEqual(['', INTERRUPTED])
  expect(kept.askedAt).toBeGreaterThanOrEqual(kept.outputs.result * 1000)
  expect([kept.log, taken.log, taken.status]).toEqual(['called\n', '', 'cancelled'])
})
