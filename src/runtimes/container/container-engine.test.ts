import { afterEach, expect, test } from 'bun:test'
import { chmodSync } from 'node:fs'
import { join } from 'node:path'
import { eventually } from '../../../tests/support/eventually'
import { temporaryFolder } from '../../../tests/support/folders'
import { processesWith, uniqueSeconds } from '../../../tests/support/processes'
import { DEFAULT_LIMITS } from '../../model/limits'
import { openTestRuntime } from '../python/runtime.test-support'
import { ContainerEngine, findEngine } from './container-engine'

const { PATH } = process.env
afterEach(() => {
  process.env.PATH = PATH
})

/** A machine whose only programs are these scripts. */
function machineWith(scripts: Record<string, string>) {
  const bin = temporaryFolder(
    Object.fromEntries(Object.entries(scripts).map(([name, text]) => [name, `#!/bin/sh\n${text}`])),
  )
  for (const name of Object.keys(scripts)) chmodSync(join(bin, name), 0o755)
  process.env.PATH = bin
}

const DOCKER = `echo '{"ServerVersion": "28.1.1", "SecurityOptions": ["name=rootless"]}'`
const STOPPED = 'echo Cannot connect to the daemon >&2; exit 1'

test('with no engine, a deploy and doctor say what to install', async () => {
  machineWith({})
  const { container } = openTestRuntime({ containers: { engine: 'auto', jobs: 'sandbox' } }).runtime
  const preparing = container.prepare(
    temporaryFolder({ a: '' }),
    { kind: 'image', image: 'a', network: false },
    () => {},
  )
  await expect(preparing).rejects.toThrow('neither is installed. Install podman')
  expect(await container.diagnose()).toMatchObject([
    { status: 'warn', message: expect.stringContaining('apt-get install podman') },
  ])
})

test('an engine that does not answer is passed over, or named with its reason', async () => {
  machineWith({ podman: STOPPED, docker: DOCKER })
  expect(await findEngine('auto')).toMatchObject({ name: 'docker', version: '28.1.1', rootless: true })
  await expect(findEngine('podman')).rejects.toThrow(
    'podman is installed, but does not answer: Cannot connect',
  )
})

test('a build past its limit ends with all its processes', async () => {
  const seconds = uniqueSeconds()
  const following = {
    cwd: '/',
    limits: { ...DEFAULT_LIMITS, buildSeconds: 0.3 },
    signal: new AbortController().signal,
    onLog() {},
  }
  const building = new ContainerEngine('podman', '/bin/sh', '', false).follow(
    ['-c', `sleep ${seconds} & wait`],
    'No image',
    following,
  )
  await expect(building).rejects.toThrow('TOOLCRIB_MAX_BUILD_SECONDS')
  await eventually(() => processesWith(seconds).length === 0)
})
