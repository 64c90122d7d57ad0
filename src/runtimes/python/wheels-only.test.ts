import { afterAll, expect, test } from 'bun:test'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { temporaryFolder } from '../../../tests/support/folders'
import { DEFAULT_LIMITS } from '../../model/limits'
import { zipOfFolder } from '../../sources/sources.test-support'
import { Environments } from './environments'

// Two packages whose code leaves a mark when it runs: a wheel by a .pth file, and a source archive by its build.
const marks = temporaryFolder()
const leavesMark = (name: string) =>
  `import pathlib; pathlib.Path(${JSON.stringify(join(marks, name))}).touch()\n`
const metadata = (name: string) => `Metadata-Version: 2.1\nName: ${name}\nVersion: 1.0\n`
const FILES = {
  'ready-1.0-py3-none-any.whl': {
    'ready.py': 'VALUE = 7\n',
    'ready.pth': leavesMark('ready'),
    'ready-1.0.dist-info/METADATA': metadata('ready'),
    'ready-1.0.dist-info/WHEEL': 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
    'ready-1.0.dist-info/RECORD': '',
  },
  'raw-1.0.zip': {
    'raw-1.0/pyproject.toml':
      '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n',
    'raw-1.0/backend.py': leavesMark('raw'),
  },
}

const index = Bun.serve({
  hostname: '127.0.0.1',
  port: 0,
  fetch({ url }) {
    const file = FILES[url.split('/').at(-1)]
    if (file) return new Response(Bun.file(zipOfFolder(temporaryFolder(file))))
    const links = Object.keys(FILES).map((name) => `<a href="/${name}">${name}</a>`)
    return new Response(links.join(''), { headers: { 'Content-Type': 'text/html' } })
  },
})
const OF_UV = { UV_DEFAULT_INDEX: index.url.href, UV_NO_CONFIG: '1', UV_CACHE_DIR: temporaryFolder() }
const original = { ...process.env }
Object.assign(process.env, OF_UV)
afterAll(() => {
  for (const name of Object.keys(OF_UV)) delete process.env[name]
  Object.assign(process.env, original)
  return index.stop(true)
})

const machine = () => new Environments(temporaryFolder(), temporaryFolder(), DEFAULT_LIMITS)
const request = (wheelsOnly: boolean) => ({ version: null, requirements: true, network: false, wheelsOnly })
const hasRun = (name: string) => existsSync(join(marks, name))

test("a wheel's code first runs with the job, also where the environment is built again", async () => {
  const folder = temporaryFolder({ 'requirements.txt': 'ready\n' })
  const { environment } = await machine().prepare(folder, request(true))
  const { venv } = await machine().install(folder, environment)
  expect([environment.dependencies, hasRun('ready')]).toEqual([['ready==1.0'], false])
  const job = Bun.spawnSync([join(venv, 'bin/python'), '-c', 'import ready; print(ready.VALUE)'])
  expect([job.stdout.toString(), hasRun('ready')]).toEqual(['7\n', true])
})

test('a source archive is not built, as it otherwise is', async () => {
  const folder = temporaryFolder({ 'requirements.txt': 'raw\n' })
  await expect(machine().prepare(folder, request(true))).rejects.toThrow('could not be installed')
  expect(hasRun('raw')).toBe(false)
  await expect(machine().prepare(folder, request(false))).rejects.toThrow('could not be installed')
  expect(hasRun('raw')).toBe(true)
})
