import { expect, test } from 'bun:test'
import { copyFileSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { temporaryFolder } from '../../tests/support/folders'
import { INTERRUPTED } from '../model/job'
import { DEFAULT_LIMITS } from '../model/limits'
import { ContainerJob } from './container/container-job'
import { ImageRoot } from './container/image-root'
import { launchInSandbox } from './container/in-sandbox'
import { makeMountPoints } from './container/mount-points'
import { openTestRuntime, testState } from './python/runtime.test-support'
import { probeSandbox } from './sandbox'
import { ServiceJob } from './service/service-job'
import { ToolProcess } from './service/tool-process'
import { Supervisor } from './supervisor'

const TOOL = `Bun.serve({ hostname: '127.0.0.1', port: process.env.PORT, async fetch({ url }) {
  if (url.endsWith('/run')) await Bun.write('called', '')
  return Response.json({})
} })`

const sandbox = await probeSandbox(true)

const fn = {
  entry: { kind: 'service', transport: 'json' },
  inputs: [],
  outputs: [],
  resources: { cpu: 1, memoryMb: 2048, timeoutSeconds: 60 },
}

/** Each starts a job whose function makes the file `called` in `cwd`. */
const JOBS = {
  container(task, cwd, context) {
    const root = new ImageRoot(temporaryFolder())
    copyFileSync(Bun.which('busybox'), root.hostPath('touch'))
    makeMountPoints(root)
    const environment = { workingFolder: '/tmp', variables: {} }
    const request = { environment, argv: ['/touch', 'called'], resources: fn.resources, secrets: {} }
    const launcher = async ({ workspace: { root: staged } }) =>
      launchInSandbox(sandbox.program, root, { ...request, workspace: { root: staged, temporary: cwd } })
    return new ContainerJob(task, request, launcher, context)
  },
  service(task, cwd, context) {
    const places = { artifacts: join(cwd, 'own'), sharedArtifacts: join(cwd, 'shared') }
    const commandFor = (port) => ({ argv: [process.execPath, '-e', TOOL], env: { PORT: `${port}` }, cwd })
    const launch = { root: temporaryFolder(), onHost: places, seen: places, validating: true, commandFor }
    const tool = new ToolProcess(launch, task, context.limits)
    return new ServiceJob(task, { process: Promise.resolve(tool), release: () => tool.stop() }, context)
  },
}

for (const [kind, start] of Object.entries(JOBS)) {
  const unless = kind === 'container' && !sandbox.available ? ` (skipped: ${sandbox.reason})` : ''
  test.skipIf(unless !== '')(
    `a ${kind} job that was taken away, or is late, never runs${unless}`,
    async () => {
      async function run(isTaken, validMs = 600_000) {
        const cwd = temporaryFolder()
        const context = { scratch: temporaryFolder(), limits: DEFAULT_LIMITS, supervisor: new Supervisor() }
        async function beforeStart() {
          if (isTaken) job.cancel()
          return Date.now() + validMs
        }
        const task = {
          id: 'a',
          definition: { name: 'a' },
          fn,
          inputs: {},
          files: [],
          onLog() {},
          onOutputs() {},
        }
        const job = start({ ...task, beforeStart }, cwd, context)
        const [{ error }] = await Promise.all([job.outcome, job.tidied])
        return { isCalled: existsSync(join(cwd, 'called')), isInterrupted: error?.type === INTERRUPTED }
      }
      expect(await run(false)).toEqual({ isCalled: true, isInterrupted: false })
      expect(await run(true)).toEqual({ isCalled: false, isInterrupted: false })
      expect(await run(false, -1)).toEqual({ isCalled: false, isInterrupted: true })
    },
  )
}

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
