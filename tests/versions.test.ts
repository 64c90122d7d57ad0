import { afterAll, beforeAll, expect, test } from 'bun:test'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import type { DeployReply, PackageList, PackageView, VersionList } from '../src/api/schemas/packages'
import { removeTree } from '../src/sources/remove-tree'
import { temporaryFolder } from './support/folders'
import { call, deploy, getJob, pythonPackage, refusalOf, zipForm } from './support/packages'
import { startTestServer, type TestServer } from './support/server'

let server: TestServer
beforeAll(async () => {
  server = await startTestServer()
})
afterAll(() => server.stop())

const giving = (name: string, version: string, value: number, options = {}) =>
  pythonPackage(name, `def answer():\n    return ${value}\n`, { version, ...options })
const answerOf = async (reference: string) => (await call(server.api, `${reference}/answer`)).result?.result
const listed = async (query = {}) =>
  (await server.api.get<PackageList>('/packages', { query })).packages.map(({ name }) => name)
const act = (reference: string, action: string) =>
  server.api.post<PackageView>(`/packages/${reference}/${action}`)

test('a version never changes, and each can be named', async () => {
  const first = await deploy(server.api, giving('steps', '1.9.0', 1))
  expect(first).toMatchObject({ functions_deployed: 1, deployment_qualified: true, unchanged: false })
  const again = await deploy(server.api, { ...giving('steps', '1.9.0', 1), '.env': 'KEY=1' })
  expect(again).toMatchObject({ unchanged: true, package: { version_id: first.package.version_id } })
  for (const version of ['1.9.0', '1.2.0']) {
    const refusal = await refusalOf(deploy(server.api, giving('steps', version, 2)))
    expect(refusal).toMatchObject({ status: 409, message: expect.stringContaining('above 1.9.0') })
  }
  await deploy(server.api, giving('steps', '1.10.0', 2), '/packages/steps/versions/from-zip')
  const { id, version_id, functions } = first.package
  const references = ['steps', id, 'steps@1.9.0', version_id as string]
  expect(await Promise.all(references.map(answerOf))).toEqual([2, 2, 1, 1])
  const lookUp = (query: object) =>
    server.api.get('/registry/lookup/package', { query: { owner: 'local', name: 'steps', ...query } })
  expect(await lookUp({})).toEqual({ package_id: id, name: 'steps' })
  expect(await lookUp({ version: '1.9.0' })).toEqual({ package_id: version_id, name: 'steps' })
  expect(await refusalOf(lookUp({ owner: 'other' }))).toMatchObject({
    status: 404,
    message: '"other" has no package "steps". The one of that name has the owner "local".',
  })
  expect(await server.api.get(`/function-versions/${functions[0]?.id}`)).toMatchObject({
    package_id: id,
    package_name: 'steps',
    version: '1.9.0',
    memory_mb: 2048,
    timeout: 300,
  })
  const foreign = deploy(server.api, giving('other', '2.0.0', 3), '/packages/steps/versions/from-zip')
  expect((await refusalOf(foreign)).status).toBe(422)
})

test('of two deploys at once under one version, one wins', async () => {
  const results = await Promise.allSettled(
    [1, 2].map((value) => deploy(server.api, giving('race', '1.0.0', value))),
  )
  expect(results.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected'])
  expect(await answerOf('race')).toBe(results[0]?.status === 'fulfilled' ? 1 : 2)
})

test('a package that states no version gets build numbers, and going back is a new build', async () => {
  const old = (value: number) => ({
    ...giving('old', '', value),
    'mecapy.yml': 'name: old\nfunctions:\n  answer:\n    handler: main:answer\n',
  })
  const labels = []
  for (const value of [1, 1, 2, 1]) labels.push((await deploy(server.api, old(value))).package.version)
  expect(labels).toEqual(['1', '1', '2', '3'])
  expect(await answerOf('old')).toBe(1)
})

test('a failed deploy leaves the version before it serving, and nothing else', async () => {
  await deploy(server.api, giving('steady', '1.0.0', 1))
  const cases = JSON.stringify([{ name: 'one', inputs: {}, expected: { result: 1 } }])
  const gated = (fail_on_error: boolean) =>
    giving('steady', '2.0.0', 2, {
      each: { testcases: 'cases.json' },
      files: { 'cases.json': cases },
      manifest: { quality: { validation_testcases: { on_deployment: true, fail_on_error } } },
    })
  const unknownRequirement = giving('steady', '2.0.0', 2, {
    manifest: { runtime: { kind: 'python', requirements: true } },
    files: { 'requirements.txt': '--no-index\ntoolcrib-no-such-distribution\n' },
  })
  const broken: [object, RegExp][] = [
    [{ ...giving('steady', '2.0.0', 2), 'main.py': '\nimport nowhere\n' }, /main\.py:2.*nowhere/],
    [{ ...giving('steady', '2.0.0', 2), 'main.py': 'import os\nos._exit(4)\n' }, /exited with code 4/],
    [unknownRequirement, /toolcrib-no-such-distribution was not found/],
    [gated(true), /one/],
    [{ 'notes.txt': 'nothing' }, /no mecapy\.yml/],
  ]
  const stored = () => readdirSync(join(server.home, 'blobs'), { recursive: true }).length
  const before = stored()
  for (const [files, reason] of broken) {
    const { status, detail } = await refusalOf(deploy(server.api, files))
    expect(status).toBe(422)
    expect(JSON.stringify(detail.report?.checks.filter((check) => check.status === 'fail'))).toMatch(reason)
    expect(await answerOf('steady')).toBe(1)
  }
  expect(stored()).toBe(before)
  expect(await deploy(server.api, gated(false))).toMatchObject({
    deployment_qualified: false,
    validation_results: { overall: 'warn' },
  })
  expect(await answerOf('steady')).toBe(2)
})

test('a yanked version runs only when named', async () => {
  for (const value of [1, 2]) await deploy(server.api, giving('pulled', `${value}.0.0`, value))
  expect(await act('pulled', 'yank')).toMatchObject({ version: '2.0.0', is_yanked: true })
  expect([await answerOf('pulled'), await answerOf('pulled@2.0.0')]).toEqual([1, 2])
  await act('pulled@1.0.0', 'yank')
  expect(await refusalOf(answerOf('pulled'))).toMatchObject({
    status: 404,
    message: expect.stringContaining('yanked'),
  })
  expect(await listed()).not.toContain('pulled')
  expect(await listed({ include_yanked: true })).toContain('pulled')
  await act('pulled', 'unyank')
  const { versions } = await server.api.get<VersionList>('/packages/pulled/versions')
  expect(versions.map((one) => [one.version, one.is_yanked, one.is_latest])).toEqual([
    ['2.0.0', false, true],
    ['1.0.0', true, false],
  ])
})

test('an archived package is hidden but runs, and a removed one takes its jobs along', async () => {
  await deploy(server.api, giving('shelf_1', '1.0.0', 1))
  await deploy(server.api, giving('shelfx1', '1.0.0', 1))
  expect((await act('shelf_1', 'archive')).is_archived).toBe(true)
  expect(await listed({ search: 'SHELF' })).toEqual(['shelfx1'])
  expect(await listed({ search: 'f_1', include_archived: true })).toEqual(['shelf_1'])
  const { job_id } = await call(server.api, 'shelf_1/answer')
  expect((await act('shelf_1', 'unarchive')).is_archived).toBe(false)
  expect(await server.api.json('DELETE', '/packages/shelf_1')).toEqual({
    name: 'shelf_1',
    versions: 1,
    jobs: 1,
  })
  expect((await refusalOf(getJob(server.api, job_id))).status).toBe(404)
  await deploy(server.api, giving('shelf_1', '1.0.0', 5))
  expect(await answerOf('shelf_1')).toBe(5)
})

test('a draft runs by its id, and never stands in for a release', async () => {
  const draftOf = (value: number) =>
    deploy(server.api, giving('drafted', '1.0.0', value), '/packages/from-zip?draft=true')
  expect(await answerOf((await draftOf(1)).package.version_id as string)).toBe(1)
  expect(await listed()).not.toContain('drafted')
  expect((await deploy(server.api, giving('drafted', '1.0.0', 1))).package).toMatchObject({
    version: '1.0.0',
    is_draft: false,
  })
  expect(await answerOf((await draftOf(2)).package.version_id as string)).toBe(2)
  expect(await answerOf('drafted')).toBe(1)
})

test('validating stores nothing', async () => {
  const report = await server.api.post('/packages/validate', {
    body: await zipForm(giving('passing', '1.0.0', 1)),
  })
  expect(report).toMatchObject({ overall: 'warn' })
  expect((await refusalOf(server.api.get('/jobs?package=passing'))).status).toBe(404)
})

test('a git URL deploys, and its commit is recorded', async () => {
  const cwd = temporaryFolder(giving('cloned', '1.0.0', 7))
  const git = (...args: string[]) =>
    Bun.spawnSync(['git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
      cwd,
    }).stdout.toString()
  for (const step of [['init'], ['add', '.'], ['commit', '-m', 'First']]) git(...step)
  await server.api.post<DeployReply>('/packages/from-git', { body: { git_url: `file://${cwd}` } })
  expect(await answerOf('cloned')).toBe(7)
  const { versions } = await server.api.get<VersionList>('/packages/cloned/versions')
  expect(versions[0]?.origin).toBe(`file://${cwd}#${git('rev-parse', 'HEAD').trim()}`)
})

test('the database and the blobs are enough: the caches come back, with the same dependencies', async () => {
  const env = { TOOLCRIB_ENVIRONMENTS: '' }
  const first = await startTestServer({ env })
  const code = 'import pydantic\ndef answer():\n    return pydantic.VERSION\n'
  await deploy(first.api, pythonPackage('checked', code))
  const before = await getJob(first.api, (await call(first.api, 'checked/answer')).job_id)
  expect(before.dependencies).toContain(`pydantic==${before.result?.result}`)
  await first.stop()
  for (const cache of ['code', 'environments']) removeTree(join(first.home, cache))
  const second = await startTestServer({ home: first.home, env })
  try {
    expect((await call(second.api, 'checked/answer')).result).toEqual(before.result)
  } finally {
    await second.stop()
  }
})
