import { afterAll, beforeAll, describe, expect, test } from 'bun:test'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { PackageView } from '../src/api/schemas/packages'
import type { Report } from '../src/model/report'
import { cliWith } from './cli.test-support'
import { eventually } from './support/eventually'
import { type Files, temporaryFolder, writeFiles } from './support/folders'
import { call, deploy, pythonPackage, refusalOf, zipForm } from './support/packages'
import { startTestServer, type TestServer } from './support/server'
import { ports } from './support/services'
import { areaTool, fixture, SIDES } from './validator.test-support'

const CHECKS = [
  'folder_structure',
  'tool_json_parses',
  'schemas_coherent',
  'pyproject_ok',
  'venv_exists',
  'tool_spawns',
  'schema_matches_disk',
  'sample_run_succeeds',
  'output_conforms',
  'streaming_check',
  'reference_fixtures_match',
  'clean_shutdown',
]
const FIXTURES = 'reference_fixtures_match'

const [home, tools] = [temporaryFolder(), temporaryFolder()]
const cli = cliWith({ home })
let server: TestServer

async function validate(files: Files, query = {}, env?: string) {
  const body = await zipForm(files)
  if (env) body.set('env', env)
  return server.api.post<Report>('/packages/validate', { body, query })
}
const statuses = ({ checks }: Report) => checks.map(({ name, status }) => `${status} ${name}`)
const without = (files: Files, name: string) =>
  Object.fromEntries(Object.entries(files).filter(([key]) => key !== name))

beforeAll(async () => {
  server = await startTestServer({ home, args: ['--tools', tools] })
  await validate(areaTool('builds-the-environment'))
})
afterAll(() => server.stop())

describe('the 12 checks', () => {
  const broken = (options) => areaTool('broken', options)
  const project = (dependencies) => ({
    'pyproject.toml': `[project]\nname = "x"\nversion = "1"\ndependencies = ${JSON.stringify(dependencies)}`,
  })
  const streaming = { outputs: ports({ area: { type: 'number', streaming: true } }) }
  const replying = (reply) => broken({ code: `def run(i): return ${reply}` })

  // biome-ignore format: a case on each line
  test.concurrent.each([
    ['folder_structure', 'fail', 'main.py is missing', without(broken({}), 'main.py')],
    ['folder_structure', 'fail', 'tool.json is missing', without(broken({}), 'tool.json')],
    ['folder_structure', 'fail', 'app.py is missing', broken({ manifest: { entrypoint: 'app.py' } })],
    ['tool_json_parses', 'fail', 'tool.json:2: This is not valid JSON', broken({ files: { 'tool.json': '{\n,}' } })],
    ['tool_json_parses', 'fail', 'Did you mean "number"?', broken({ manifest: { outputs: ports({ area: 'numbr' }) } })],
    ['schemas_coherent', 'fail', 'needs a default', broken({ manifest: { inputs: ports({ key: 'hidden' }) } })],
    ['pyproject_ok', 'fail', 'lacks python-dotenv', broken({ files: project(['fastapi', 'uvicorn']) })],
    ['venv_exists', 'fail', 'uvicorn', broken({ files: project(['fastapi', 'uvicorn<0.1,>0.2', 'python-dotenv']) })],
    ['tool_spawns', 'fail', "No module named 'absent'", broken({ code: 'import absent' })],
    ['tool_spawns', 'fail', 'main.py is UTF-16', broken({ files: { 'main.py': Buffer.from('\ufeffimport os', 'utf16le') } })],
    ['schema_matches_disk', 'fail', 'name: tool.json has "broken", and /schema has "other"', broken({ code: 'was = schema()\ndef schema(): return {**was, "name": "other"}' })],
    ['sample_run_succeeds', 'fail', 'ZeroDivisionError', replying('1 / 0')],
    ['sample_run_succeeds', 'fail', 'within 0.2 s', broken({ code: 'def run(i): time.sleep(60)', manifest: { validator_timeout_override: 0.2 } })],
    ['output_conforms', 'fail', 'area is missing. Did you mean "Area"?', replying('{"Area": 6}')],
    ['output_conforms', 'fail', 'area is null', replying('{"area": {"value": None}}')],
    ['output_conforms', 'fail', 'needs a number, but got the text "6"', replying('{"area": "6"}')],
    ['output_conforms', 'warn', 'The reply has "debug",', replying('{"area": 6, "debug": 1, "run_id": "r"}')],
    ['output_conforms', 'warn', 'Only its stream', broken({ manifest: streaming, code: 'def run(i): return {}\ndef stream(r): yield {"area": 6}' })],
    ['streaming_check', 'fail', 'is not found', broken({ manifest: streaming })],
    ['streaming_check', 'fail', 'silent for 10 s', broken({ manifest: streaming, code: 'def stream(r): yield time.sleep(60)' })],
    [FIXTURES, 'fail', 'area: expected 12.5, got 12: off by 0.5 (4%)', broken({ files: fixture('a', 4, 12.5) })],
    [FIXTURES, 'fail', 'TypeError', broken({ files: fixture('a', null, 0) })],
    [FIXTURES, 'fail', 'expected_outputs is missing', broken({ files: fixture('a', 4, 12, { expected_outputs: null }) })],
    [FIXTURES, 'fail', '"aera", which is no output', broken({ files: fixture('a', 4, 12, { expected_outputs: { aera: 12 } }) })],
    [FIXTURES, 'fail', 'tolerance.yaml:1:', broken({ files: { ...fixture('a', 4, 12), 'reference/tolerance.yaml': 'area: {abs: x}' } })],
    [FIXTURES, 'fail', 'within its 0.2 s', broken({ code: 'def run(i): return {"area": time.sleep(60) if i["width"] == 4 else 1}', files: fixture('a', 4, 12, { validator_timeout_override: 0.2 }) })],
    [FIXTURES, 'warn', 'Every fixture is skipped', broken({ files: fixture('a', 4, 0, { skip_reason: 'Slow' }) })],
    [FIXTURES, 'warn', 'This file is not run', broken({ files: { 'reference/fixture1.json': '{}' } })],
    ['clean_shutdown', 'warn', 'had to be killed', broken({ code: 'signal.signal(signal.SIGTERM, signal.SIG_IGN)' })],
  ])('%s gives %s: %s', async (name, status, words, files) => {
    const report = await validate(files)
    const place = CHECKS.indexOf(name)
    expect(report.checks.map((check) => check.name)).toEqual(status === 'fail' && place < 9 ? CHECKS.slice(0, place + 1) : CHECKS)
    expect(statuses(report).filter((line) => /^(warn|fail)/.test(line))).toEqual([`${status} ${name}`])
    expect(`${report.checks[place].message}\n${report.checks[place].details}`).toContain(words)
    expect(report.overall).toBe(status)
  })

  test('a sound tool passes, and the report holds what was seen', async () => {
    const inputs = ports({
      ...SIDES,
      note: { type: 'text', required: false },
      span: { type: 'slider', min: 2, max: 8 },
    })
    const code = `print("validating:", os.environ["PIXIE_VALIDATE"], file=sys.stderr)
def run(i): return {"area": i["width"] * i["height"], "run_id": "own"}
def stream(run_id): return [{"area": 6}] if run_id == "own" else []`
    const files = { ...fixture('a', 4, 12), ...fixture('b', 1, 0, { expected_outputs: {} }) }
    const report = await validate(areaTool('sound', { code, manifest: { ...streaming, inputs }, files }))
    expect(statuses(report)).toEqual(CHECKS.map((name) => `pass ${name}`))
    expect(report).toMatchObject({
      tool_id: 'sound',
      tool_path: null,
      spawn_log: expect.stringMatching(/^validating: true\n/),
      warnings: [],
    })
    expect([report.sample_inputs, report.sample_output]).toEqual([
      { width: 2, height: 3, span: 5 },
      { area: 6, run_id: 'own' },
    ])
  })

  test('no part of a secret is in a report, though long values are cut', async () => {
    const code =
      'K = os.environ["KEY"]\nprint(K)\ndef run(i): return {"name": "x" * 390 + K + "y" * 40000, K: 1}'
    const files = fixture('a', 1, 0, { expected_outputs: { name: 'other' } })
    const tool = areaTool('leaky', { code, files, manifest: { outputs: ports({ name: 'text' }) } })
    const report = await validate(tool, { update_fixtures: true }, 'KEY=hunter2-hunter2-hunter2')
    expect(JSON.stringify(report)).not.toContain('hunt')
    expect(report.checks[10].diffs[0].actual).toBe(`${'x'.repeat(390)}***yyyyyyy…`)
    expect([report.overall, report.fixture_updates]).toEqual(['fail', []])
  })
})

describe('the gate', () => {
  const keyed = (id, area) =>
    areaTool(id, {
      code: 'os.environ["API_KEY"]',
      manifest: { secrets: [{ key: 'API_KEY', required: true }] },
      files: fixture('a', 4, area),
    })
  const setKey = (id) =>
    server.api.json('PUT', `/packages/${id}/secrets/API_KEY`, { body: { value: 'a-key' } })

  test('a wrong answer or a crash is refused, and the version before goes on serving', async () => {
    await deploy(server.api, areaTool('gated', { files: fixture('a', 4, 12) }))
    for (const code of ['def run(i): return {"area": 7}', 'import absent']) {
      const { status } = await refusalOf(
        deploy(server.api, areaTool('gated', { code, files: fixture('a', 4, 12) })),
      )
      expect(status).toBe(422)
    }
    expect((await call(server.api, 'gated/run')).result).toEqual({ area: 6 })
  })

  test('a tool that lacks its secret or the network is deployed as unchecked, until it is validated', async () => {
    const offline = areaTool('offline', {
      code: 'def run(i): raise socket.gaierror(-3, "Temporary failure")',
    })
    for (const files of [offline, keyed('keyed', 12)]) {
      const { deployment_qualified, validation_results: report } = await deploy(server.api, files)
      expect([deployment_qualified, report.overall]).toEqual([false, 'warn'])
      expect(report.checks.at(-1).details).toStartWith('Its answers are not checked.')
    }
    await setKey('keyed')
    const stored = async () => (await server.api.get('/packages/keyed/versions')).versions[0]
    for (const flag of ['--no-save', '--reference-only']) await cli.json(['validate', 'keyed', flag])
    expect(await stored()).toMatchObject({ deployment_qualified: false, report_overall: 'warn' })
    await server.api.post('/packages/keyed/validate')
    expect(await stored()).toMatchObject({ deployment_qualified: true, report_overall: 'pass' })
  })

  test('a live folder is checked as soon as it has its secret, and refuses calls when it is wrong', async () => {
    writeFiles(join(tools, 'live'), keyed('live', 13))
    await eventually(
      async () => (await server.api.get<PackageView>('/packages/live').catch(() => null))?.version,
    )
    await setKey('live')
    expect((await refusalOf(call(server.api, 'live/run'))).message).toContain('expected 13, got 12')
    writeFiles(join(tools, 'live'), fixture('a', 4, 12))
    expect((await call(server.api, 'live/run')).result).toEqual({ area: 6 })
    const { version_id } = await server.api.get<PackageView>('/packages/live')
    expect(await server.api.post(`/packages/${version_id}/validate`)).toMatchObject({
      overall: 'pass',
      tool_path: join(tools, 'live'),
    })
  })
})

describe('flags', () => {
  const files = {
    ...fixture('good', 4, 12.001, { tags: ['quick'] }),
    ...fixture('wrong', 5, 16, { source: 'A book' }),
  }
  const read = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'))

  test('--summary, --reference-only, --tag and --fixture', async () => {
    const folder = temporaryFolder(areaTool('flags', { files }))
    const summary = await cli.json(['validate', folder, '--summary'], 1)
    expect(summary).toMatchObject({ tool_path: folder, counts: { pass: 10, warn: 0, fail: 1, skip: 1 } })
    expect(summary.checks.flatMap((check) => check.diffs)).toEqual([
      {
        fixture: 'reference/fixture_wrong.json',
        output_key: 'area',
        output_type: 'number',
        comparator: 'numeric',
        expected: 16,
        actual: 15,
        metric: 'off by 1 (6.25%), and 0.0016 is allowed',
        path: 'area',
      },
    ])
    const outside = join(temporaryFolder(fixture('mine', 1, 3)), 'reference/fixture_mine.json')
    for (const flags of [
      ['--tag', 'quick'],
      ['--fixture', 'reference/fixture_good.json'],
      ['--fixture', outside],
    ]) {
      const { checks } = await cli.json(['validate', folder, '--reference-only', ...flags])
      expect(checks).toMatchObject([{ name: FIXTURES, status: 'pass', message: '1 of 1 fixture matched.' }])
    }
    const only = async (options, query = {}) =>
      statuses(await validate(areaTool('flags', options), { reference_only: true, ...query }))
    expect(await only({ files }, { tag: 'quik' })).toEqual([`warn ${FIXTURES}`])
    expect(await only({ code: 'import absent' })).toEqual(['fail tool_spawns'])
    expect(await only({ manifest: { name: null } })).toEqual(['fail tool_json_parses'])
    expect((await refusalOf(only({ files }, { fixture: '../x.json' }))).message).toContain(
      'outside the package',
    )
  })

  test('--update-fixtures writes only with --yes, and only what differs', async () => {
    const folder = temporaryFolder(areaTool('update', { files }))
    const dry = await cli.run(['validate', folder, '--update-fixtures'])
    expect(dry.stdout).toMatch(/expected 16, got 15(.|\n)*Would rewrite reference\/fixture_wrong.json/)
    expect(read(folder, 'reference/fixture_wrong.json').expected_outputs).toEqual({ area: 16 })
    await cli.json(['validate', folder, '--update-fixtures', '--yes'])
    expect(read(folder, 'reference/fixture_wrong.json')).toEqual({
      name: 'wrong',
      inputs: { width: 5 },
      expected_outputs: { area: 15 },
      source: 'A book',
    })
    expect(read(folder, 'reference/fixture_good.json').expected_outputs).toEqual({ area: 12.001 })

    const bare = temporaryFolder(areaTool('update'))
    await cli.json(['validate', bare, '--update-fixtures', '--yes', '--reference-only'])
    expect(read(bare, 'reference/fixture_sample.json')).toMatchObject({
      inputs: { width: 2, height: 3 },
      expected_outputs: { area: 6 },
    })
    expect(readdirSync(bare).sort()).toEqual(['main.py', 'pyproject.toml', 'reference', 'tool.json'])
    expect(
      (await cli.json(['validate', 'deployed', '--update-fixtures', '--yes'], 2)).detail.message,
    ).toContain('writes to a folder')
  })

  test('a MecaPy package takes the flags that apply, and names those that do not', async () => {
    const cases = (expected) =>
      JSON.stringify({ function: 'twice', test_cases: [{ inputs: { n: 2 }, expected: { m: expected } }] })
    const files = { 'tests/good.json': cases(4), 'tests/wrong.json': cases(5) }
    const twice = pythonPackage('twice', 'def twice(n: int):\n    return {"m": 2 * n}', { files })
    expect(statuses(await validate(twice, { reference_only: true }))).toEqual([
      'pass test_files_valid',
      'fail test_cases_pass',
      'pass test_cases_strict',
    ])
    expect((await validate(twice, { reference_only: true, fixture: 'tests/good.json' })).overall).toBe('pass')
    expect((await refusalOf(validate(twice, { tag: 'a' }))).message).toStartWith('--tag does not apply')
    expect((await refusalOf(validate(twice, { update_fixtures: true }))).message).toStartWith(
      '--update-fixtures does not apply',
    )
  })
})
