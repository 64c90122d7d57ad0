import { afterAll, beforeAll, expect, test } from 'bun:test'
import { homedir } from 'node:os'
import { join } from 'node:path'
import type { Diagnosis } from '../src/api/schemas/system'
import { temporaryFolder } from './support/folders'
import { call, deploy, pythonPackage } from './support/packages'
import { startTestServer, type TestServer } from './support/server'

const CURIOUS = `
import os, socket

def exists(path: str):
    return os.path.exists(path)

def write(path: str):
    try:
        open(path, "a").close()
        return "written"
    except OSError as error:
        return error.strerror

def environment():
    return dict(os.environ)

def reach(port: int):
    try:
        socket.create_connection(("127.0.0.1", port), 5).close()
        return True
    except OSError:
        return False

def capabilities():
    return [line.split()[1] for line in open("/proc/self/status") if line.startswith("CapEff")][0]

def host_packages():
    import importlib.util
    return importlib.util.find_spec("pip") is not None
`

let server: TestServer
const ask = async (target: string, payload?: object) => (await call(server.api, target, payload)).result

beforeAll(async () => {
  server = await startTestServer({ env: { SERVER_SECRET: 'hunter2' } })
  await deploy(server.api, pythonPackage('closed', CURIOUS, { each: { resources: { tier: 'nano' } } }))
  await deploy(
    server.api,
    pythonPackage('open', CURIOUS, { manifest: { runtime: { kind: 'python', network: true } } }),
  )
})
afterAll(() => server.stop())

test('shows neither the home, nor other folders of the host', async () => {
  const hidden = [server.home, temporaryFolder(), import.meta.dir, join(homedir(), '.npm'), '/etc/shadow']
  for (const path of hidden)
    expect([path, await ask('closed/exists', { path })]).toEqual([path, { result: false }])
  expect(await ask('closed/exists', { path: '/workspace/in/data.json' })).toEqual({ result: true })
})

test('shows the code and the system read-only, to a process with no capabilities', async () => {
  for (const path of ['main.py', '/package/new.py', '/usr/new', '/new', '/dev/new', '/proc/self/comm']) {
    expect([path, await ask('closed/write', { path })]).toEqual([path, { result: 'Read-only file system' }])
  }
  expect(await ask('closed/write', { path: '/tmp/new' })).toEqual({ result: 'written' })
  expect(await ask('closed/capabilities')).toEqual({ result: '0000000000000000' })
})

test("gives the job its limits, and nothing of the server's environment or packages", async () => {
  const environment = await ask('closed/environment')
  expect(environment).toMatchObject({
    MECAPY_CPU_LIMIT: '1',
    MECAPY_MEM_LIMIT_MB: '512',
    MECAPY_SCRATCH: '/workspace/scratch',
  })
  expect(JSON.stringify(environment)).not.toMatch(/hunter2|TOOLCRIB_/)
  expect(await ask('closed/host_packages')).toEqual({ result: false })
})

test('has no network unless the manifest opens it', async () => {
  const port = Number(new URL(server.url).port)
  expect(await ask('closed/reach', { port })).toEqual({ result: false })
  expect(await ask('open/reach', { port })).toEqual({ result: true })
})

test('runs without bubblewrap where it is not permitted, and says so once', async () => {
  const bin = temporaryFolder({
    bwrap: '#!/bin/sh\necho "No permissions to create a namespace" >&2\nexit 1\n',
  })
  Bun.spawnSync(['chmod', '+x', join(bin, 'bwrap')])
  const bare = await startTestServer({ env: { PATH: `${bin}:${process.env.PATH}` } })
  try {
    await deploy(bare.api, pythonPackage('closed', CURIOUS))
    for (const _ of [1, 2]) {
      const { job_id } = await call(bare.api, 'closed/exists', { path: 'in/data.json' })
      expect(await bare.api.get(`/jobs/${job_id}`)).toMatchObject({
        result: { result: true },
        sandboxed: false,
      })
    }
    const { report } = await bare.api.get<Diagnosis>('/doctor')
    expect(report.checks.find(({ name }) => name === 'sandbox')).toMatchObject({
      status: 'warn',
      message: expect.stringContaining('No permissions to create a namespace'),
    })
    expect(bare.output().match(/without a sandbox/g)).toHaveLength(1)
  } finally {
    await bare.stop()
  }
})
