import { afterEach, expect, test } from 'bun:test'
import { existsSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { temporaryFolder } from '../../../tests/support/folders'
import { DEFAULT_LIMITS } from '../../model/limits'
import { Environments } from './environments'
import { Interpreters, minorOf } from './interpreters'
import { readNeeds } from './needs'

const ANY = { version: null, requirements: false, network: false }
const original = { ...process.env }
afterEach(() => {
  for (const name of ['PYENV_ROOT', 'UV_PYTHON_INSTALL_DIR']) delete process.env[name]
  Object.assign(process.env, original)
})

/** A machine with no uv, and these Pythons alone. */
function machineWith(executables: string[]) {
  const bin = temporaryFolder()
  for (const executable of executables) symlinkSync(executable, join(bin, 'python3'))
  Object.assign(process.env, { PATH: bin, PYENV_ROOT: bin, UV_PYTHON_INSTALL_DIR: bin })
  const home = temporaryFolder()
  return { home, environments: new Environments(home, temporaryFolder(), DEFAULT_LIMITS) }
}

const python = await new Interpreters().find(null)

test('a package that needs nothing gets the nearest Python, with a warning and without uv', async () => {
  const { home, environments } = machineWith([python.executable])
  const asked = `3.${minorOf(python.version) + 1}`
  const { environment, warnings } = await environments.prepare(temporaryFolder({ 'a.py': '' }), {
    ...ANY,
    version: asked,
  })
  expect(environment).toMatchObject({ version: python.version, key: null, dependencies: [] })
  expect(warnings).toEqual([expect.stringContaining(`Python ${asked} is not installed`)])
  expect(existsSync(join(home, 'uv'))).toBe(false)
})

test('with no Python, it says which is needed', async () => {
  const prepared = machineWith([]).environments.prepare(temporaryFolder(), { ...ANY, version: '3.12' })
  await expect(prepared).rejects.toThrow('Python 3.12 is needed')
})

test('uv is installed into the home when it is first needed', async () => {
  const { home, environments } = machineWith([python.executable])
  // As Windows PowerShell writes the output of `pip freeze`.
  const folder = temporaryFolder({ 'requirements.txt': Buffer.from('\uFEFFsix==1.16.0\r\n', 'utf16le') })
  const { environment } = await environments.prepare(folder, { ...ANY, requirements: true })
  expect(environment.dependencies).toEqual(['six==1.16.0'])
  expect(environments.uv.find()).toBe(join(home, 'uv/bin/uv'))
})

test.each([
  ['numpy>=2  # see docs/why.md', false],
  ['solver @ https://example.com/solver.whl', false],
  ['--index-url https://example.com/simple\nsolver', false],
  ['-r more.txt', true],
  ['-e .', true],
  ['./vendor/solver', true],
  ['wheels/solver-1.0-py3-none-any.whl', true],
])("the requirements %j depend on the package's files: %p", async (text, readsPackage) => {
  const needsWith = (other: string) =>
    readNeeds(temporaryFolder({ 'requirements.txt': text, other }), true, DEFAULT_LIMITS)
  const [first, second] = [await needsWith('a'), await needsWith('b')]
  expect(first?.key !== second?.key).toBe(readsPackage)
})

test.each([
  ['import os, pydantic', true],
  ['  import numpy as np,pydantic.v1', true],
  ['from pydantic import BaseModel', true],
  [`import ${'os, '.repeat(100)}sys\nimport pydantic`, true],
  ['import os, not_pydantic', false],
  ['import os  # , pydantic', false],
])('the code %j needs pydantic: %p', async (code, isNeeded) => {
  const needs = await readNeeds(temporaryFolder({ 'a.py': code }), false, DEFAULT_LIMITS)
  expect(needs !== null).toBe(isNeeded)
})
