import { expect, test } from 'bun:test'
import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { temporaryFolder } from '../../../tests/support/folders'
import { DEFAULT_LIMITS } from '../../model/limits'
import { Environments, installedIn } from '../python/environments'
import { ToolEnvironments } from './tool-environments'

const home = temporaryFolder()
const environments = new ToolEnvironments(
  new Environments(home, temporaryFolder(), DEFAULT_LIMITS),
  DEFAULT_LIMITS,
)
const PROJECT = {
  requiresPython: null,
  requirements: ['six'],
  extras: [],
  groups: ['more'],
  key: 'six',
  readsPackage: false,
}

/** As real projects are: with a build backend, and a README that the installer's copy lacks. */
const pyproject = (requiresPython = '>=3') => `
[project]
name = "a-tool"
dynamic = ["version"]
readme = "README.md"
requires-python = "${requiresPython}"
dependencies = ["six"]
[dependency-groups]
more = ["idna"]
[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"
`
const lock = (version: string) => `
[[package]]
name = "a-tool"
source = { editable = "." }
[[package]]
name = "six"
version = "${version}"
source = { registry = "https://index.invalid/simple" }
`
const locked = (text: string) => temporaryFolder({ 'pyproject.toml': pyproject(), 'uv.lock': text })

test("a lock file's versions are installed, whatever index it names, and tools share the result", async () => {
  const folder = locked(lock('1.15.0'))
  const { environment, warnings } = await environments.prepare(folder, PROJECT, [])
  expect([environment.dependencies, warnings]).toEqual([['six==1.15.0'], []])
  await environments.prepare(locked(lock('1.15.0')), PROJECT, [])
  const { venv } = await environments.install(folder, environment, [])
  expect(readdirSync(join(home, 'environments'))).toHaveLength(1)
  expect(readFileSync(join(folder, 'uv.lock'), 'utf8')).toBe(lock('1.15.0'))

  // A lost one comes back as it was checked, also with a group that has been turned on since.
  rmSync(venv, { recursive: true })
  const again = await environments.install(locked(''), environment, ['more'])
  expect(installedIn(again.venv)).toEqual([expect.stringMatching(/^idna==/), 'six==1.15.0'])
})

test.each([
  [lock('0.0.99'), 'could not be installed'],
  ['<<<<<<< HEAD', 'cannot be read'],
])('a lock file that cannot be followed gives a warning', async (text, warning) => {
  const { environment, warnings } = await environments.prepare(locked(text), PROJECT, [])
  expect([environment.dependencies, warnings]).toEqual([
    [expect.stringMatching(/^six==1/)],
    [expect.stringContaining(warning)],
  ])
})

test('a Python that cannot be had gives a warning', async () => {
  const folder = temporaryFolder({ 'pyproject.toml': pyproject('>=3.99') })
  const { warnings } = await environments.prepare(
    folder,
    { ...PROJECT, key: 'late', requiresPython: '>=3.99' },
    [],
  )
  expect(warnings).toEqual([expect.stringContaining('No Python that meets ">=3.99"')])
})
