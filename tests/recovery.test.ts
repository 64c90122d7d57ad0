import { expect, test } from 'bun:test'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import type { JobList } from '../src/api/schemas/jobs'
import { ProcessTable } from '../src/runtimes/process-tree'
import { runCli, startCli } from './support/cli'
import { eventually } from './support/eventually'
import { temporaryFolder } from './support/folders'
import {
  call,
  deploy,
  endOf,
  getJob,
  logOf,
  printed,
  pythonPackage,
  refusalOf,
  submit,
} from './support/packages'
import { processesWith, uniqueSeconds } from './support/processes'
import { startTestServer } from './support/server'

const CODE = `
import subprocess, time

def double(x: int):
    time.sleep(0.01)
    return 2 * x

def hold(seconds: str):
    child = subprocess.Popen(["sleep", seconds], start_new_session=True)
    print("holding")
    child.wait()

def patient(seconds: str):
    hold(seconds)
    return "done"

def stubborn(x: int):
    return double(x)
`
const PACKAGE = pythonPackage('work', CODE, {
  functions: { patient: { retries: 1 }, stubborn: { retries: 10 } },
})

const killSleeper = async (seconds: string) => process.kill(await eventually(() => processesWith(seconds)[0]))

test.each([
  ['kill', 'on'],
  ['kill', 'off'],
  ['stop', 'on'],
] as const)('after a %s of the server (sandbox %s), no job is lost or left running', async (how, sandbox) => {
  const env = { TOOLCRIB_CONCURRENCY: '2', TOOLCRIB_SANDBOX: sandbox }
  const first = await startTestServer({ env })
  await deploy(first.api, PACKAGE)
  const [once, again] = [uniqueSeconds(), uniqueSeconds()]
  const running = await submit(first.api, 'work/hold', { seconds: once })
  const retried = await submit(first.api, 'work/patient', { seconds: again })
  const pending = await submit(first.api, 'work/double', { x: 21 })
  await Promise.all([running, retried].map((id) => printed(first.api, id, 'holding')))
  expect((await getJob(first.api, pending)).status).toBe('pending')
  await first[how]()
  await eventually(() => processesWith(once).length + processesWith(again).length === 0)

  const second = await startTestServer({ home: first.home, env })
  try {
    expect(await endOf(second.api, running)).toMatchObject({
      status: 'failed',
      error: expect.stringContaining('interrupted'),
    })
    expect(await endOf(second.api, pending)).toMatchObject({
      status: 'completed',
      result: { result: 42 },
      attempts: 1,
    })
    await killSleeper(again)
    expect(await endOf(second.api, retried)).toMatchObject({
      status: 'completed',
      result: { result: 'done' },
      attempts: 2,
    })
    expect(await logOf(second.api, retried)).toBe('holding\nholding\n')
    await eventually(() => readdirSync(join(first.home, 'run')).length === 1)
  } finally {
    await second.stop()
  }
})

test('a job whose own processes are killed is interrupted, and runs again as often as it may', async () => {
  const server = await startTestServer()
  try {
    await deploy(server.api, PACKAGE)
    const seconds = uniqueSeconds()
    const id = await submit(server.api, 'work/patient', { seconds })
    for (const log of ['holding\n', 'holding\nholding\n']) {
      await printed(server.api, id, log)
      const table = new ProcessTable()
      const [sleeper] = processesWith(seconds)
      const above = table
        .descendants(server.pid)
        .filter((pid) => table.descendants(pid).includes(sleeper as number))
      process.kill(above.at(-2) as number, 'SIGKILL') // the job's parent
    }
    expect(await endOf(server.api, id)).toMatchObject({
      status: 'failed',
      attempts: 2,
      error_detail: { type: 'Interrupted' },
    })
    expect((await call(server.api, 'work/double', { x: 1 })).result).toEqual({ result: 2 })
  } finally {
    await server.stop()
  }
})

test('every accepted job ends with its own answer through kills at random moments', async () => {
  const home = temporaryFolder()
  const accepted = new Map<string, number>()
  for (const delay of fc.sample(fc.integer({ min: 0, max: 400 }), { seed: 7, numRuns: 4 })) {
    const server = await startTestServer({ home })
    await deploy(server.api, PACKAGE)
    for (let count = 0; count < 40; count++)
      accepted.set(await submit(server.api, 'work/stubborn', { x: accepted.size }), accepted.size)
    await Bun.sleep(delay)
    await server.kill()
  }
  const server = await startTestServer({ home })
  try {
    for (const [id, x] of accepted) expect((await endOf(server.api, id)).result).toEqual({ result: 2 * x })
    expect((await server.api.get<JobList>('/jobs')).total).toBe(160)
  } finally {
    await server.stop()
  }
})

test("a server leaves a command's job to that command, but can follow and cancel it", async () => {
  const home = temporaryFolder()
  const seconds = uniqueSeconds()
  const inputs = join(temporaryFolder({ 'inputs.json': JSON.stringify({ seconds }) }), 'inputs.json')
  const command = startCli(['run', temporaryFolder(PACKAGE), 'patient', '--input', inputs], { home })
  await eventually(() => processesWith(seconds).length === 1)
  const server = await startTestServer({ home })
  try {
    const [job] = (await server.api.get<JobList>('/jobs')).jobs
    const id = job?.id ?? ''
    await printed(server.api, id, 'holding')
    expect(await server.api.post(`/jobs/${id}/cancel`)).toMatchObject({ status: 'cancelled', attempts: 1 })
    expect((await command.ended).code).toBe(1)
  } finally {
    await server.stop()
  }
})

test('a home has one server', async () => {
  const server = await startTestServer()
  try {
    const second = await runCli(['serve', '--port', '0'], { home: server.home })
    expect(second.code).not.toBe(0)
    expect(second.stderr).toContain(`already running on the home ${server.home}, at ${server.url}`)
  } finally {
    await server.stop()
  }
})

test('jobs past the waiting limit are refused, and a waiting one can be cancelled', async () => {
  const server = await startTestServer({ env: { TOOLCRIB_CONCURRENCY: '1', TOOLCRIB_MAX_WAITING_JOBS: '1' } })
  try {
    await deploy(server.api, PACKAGE)
    await submit(server.api, 'work/hold', { seconds: uniqueSeconds() })
    const waiting = await submit(server.api, 'work/double', { x: 1 })
    const refusal = await refusalOf(submit(server.api, 'work/double', { x: 2 }))
    expect(refusal).toMatchObject({
      status: 429,
      message: expect.stringContaining('TOOLCRIB_MAX_WAITING_JOBS'),
    })
    expect((await refusalOf(server.api.json('DELETE', '/packages/work'))).status).toBe(409)
    expect(await server.api.post(`/jobs/${waiting}/cancel`)).toMatchObject({
      status: 'cancelled',
      attempts: 0,
    })
    expect((await getJob(server.api, await submit(server.api, 'work/double', { x: 3 }))).status).toBe(
      'pending',
    )
  } finally {
    await server.stop()
  }
})
