import { afterAll, beforeAll, expect, test } from 'bun:test'
import { cpSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import type { PackageList } from '../src/api/schemas/packages'
import { eventually } from './support/eventually'
import { temporaryFolder, writeFiles } from './support/folders'
import { call, deploy, pythonPackage, refusalOf } from './support/packages'
import { startTestServer, type TestServer } from './support/server'

const code = (value: string) => `def answer():\n    return ${value}\n`
const tools = temporaryFolder()
let server: TestServer

const answerOf = async (name: string) => (await call(server.api, `${name}/answer`)).result?.result
const statuses = async () =>
  Object.fromEntries(
    (await server.api.get<PackageList>('/packages')).packages.map(({ name, status }) => [name, status]),
  )
const arrive = (folder: string, files: Parameters<typeof temporaryFolder>[0]) =>
  renameSync(temporaryFolder(files), join(tools, folder))

beforeAll(async () => {
  writeFiles(join(tools, 'one'), pythonPackage('first', code('1')))
  writeFiles(join(tools, 'broken'), { 'mecapy.yml': 'version: "1"\npackage: [\n' })
  writeFiles(join(tools, '.hidden'), pythonPackage('hidden', code('0')))
  server = await startTestServer({ args: ['--tools', tools] })
})
afterAll(() => server.stop())

test('each folder is served from the start, and a broken one shows its error', async () => {
  expect(await statuses()).toEqual({ first: 'ready', broken: 'error' })
  expect(await answerOf('first')).toBe(1)
  expect(JSON.stringify(await server.api.get('/packages/broken/report'))).toMatch(/mecapy\.yml:\d/)
})

test('a call right after a save runs the saved code, in a new subfolder too', async () => {
  writeFiles(join(tools, 'one'), { 'main.py': code('int(open("data/n").read())'), 'data/n': '2' })
  expect(await answerOf('first')).toBe(2)
  writeFiles(join(tools, 'one'), { 'data/n': '3' })
  expect(await answerOf('first')).toBe(3)
})

test('a folder that breaks never answers with its old code, and recovers when mended', async () => {
  writeFiles(join(tools, 'one'), { 'main.py': 'def answer(:\n' })
  expect((await refusalOf(answerOf('first'))).message).toContain('main.py:1')
  expect((await statuses()).first).toBe('error')
  writeFiles(join(tools, 'one'), { 'main.py': code('4') })
  expect(await answerOf('first')).toBe(4)
})

test('a folder stands in for the deployed package only while it is there', async () => {
  await deploy(server.api, pythonPackage('second', code('10')))
  arrive('two', pythonPackage('second', code('20')))
  await eventually(async () => (await answerOf('second')) === 20)
  expect(await answerOf('second@1.0.0')).toBe(10)
  rmSync(join(tools, 'two'), { recursive: true })
  await eventually(async () => (await answerOf('second').catch(() => null)) === 10)
})

test('a copy of a folder does not take over its name', async () => {
  const copy = temporaryFolder()
  cpSync(join(tools, 'one'), copy, { recursive: true })
  writeFiles(copy, { 'main.py': code('5') })
  renameSync(copy, join(tools, 'one-copy'))
  await eventually(async () => (await statuses())['one-copy'] === 'error')
  expect(await answerOf('first')).toBe(4)
})
