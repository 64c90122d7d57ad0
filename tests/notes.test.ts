import { afterAll, beforeAll, describe, expect, setDefaultTimeout, test } from 'bun:test'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { runCli } from './support/cli'
import { temporaryFolder } from './support/folders'
import { query } from './support/keeping'
import { call, deploy, getJob, pythonPackage, refusalOf, zipForm } from './support/packages'
import { startTestServer, type TestServer } from './support/server'
import { scripted } from './support/services'
import { jobsOf, run, save } from './support/workflows'

setDefaultTimeout(120_000)

const code = (factor: number) => `
import uuid
from pathlib import Path

def stress(side: float, force: float):
    if force < 0:
        raise ValueError("It buckles")
    return {"stress": ${factor} * force / side**2}

def token(x: float):
    assert x >= 0
    return {"token": uuid.uuid4().hex}

def copy(table: Path):
    Path("out/files/copy.txt").write_text(Path(table).read_text().upper())
    return {"lines": len(Path(table).read_text().splitlines())}

def echo(text: str):
    return {"text": text, "many": list(range(1000))}
`

/** Version 1 works in mm and MPa. Version 2 works in SI, and gives a tenth more. */
function bars(version: 1 | 2, name = 'bars') {
  const [length, stress] = version === 1 ? [{ unit: 'mm' }, { unit: 'MPa' }] : []
  const cases = [{ inputs: { side: '10 mm', force: 100 }, expected: { stress: '1 MPa' } }]
  return pythonPackage(name, code(version === 1 ? 1 : 1.1), {
    version: `${version}.0.0`,
    files: { 'known.json': JSON.stringify(cases) },
    manifest: { quality: { validation_testcases: { on_deployment: true } } },
    functions: {
      stress: {
        inputs: { side: { type: 'Length', ...length }, force: { type: 'Force' } },
        outputs: { stress: { type: 'Stress', ...stress } },
        testcases: ['known.json'],
      },
      token: { cache: true, inputs: { x: { type: 'Length' } }, outputs: { token: { type: 'String' } } },
      copy: {
        cache: true,
        inputs: { table: { type: 'File' } },
        outputs: { lines: { type: 'Integer' }, copy: { type: 'File' } },
      },
    },
  })
}

let server: TestServer
const cli = (...args: string[]) => runCli(args, { home: server.home })
const noteOf = async (id: string, kind = 'jobs') =>
  (await fetch(`${server.url}/api/${kind}/${id}/note`)).text()
const replay = (id: string, version?: string, kind = 'jobs') =>
  server.api.post(`/${kind}/${id}/replay?wait=100`, { body: { version } })
const compare = (a: string, b: string) => server.api.get('/compare', { query: { a, b } })
const first = (fn: string, inputs: object) => call(server.api, `bars@1.0.0/${fn}`, inputs)

async function copy(filename: string, content: string) {
  const body = new FormData()
  body.set('var_name', 'table')
  body.set('file', new File([content], filename))
  const { upload_id } = await server.api.post('/packages/bars@1.0.0/functions/copy/uploads', { body })
  return call(server.api, 'bars@1.0.0/copy', {}, { table: upload_id })
}

beforeAll(async () => {
  server = await startTestServer()
  const { validation_results } = await deploy(server.api, bars(1))
  expect(JSON.stringify(validation_results)).not.toContain('cache')
  await deploy(server.api, bars(2))
  const side = { side: { type: 'Length', unit: 'cm' } }
  const nodes = {
    bar: { function: 'bars@1.0.0/stress', with: { side: 'inputs.side' }, constants: { force: '2 kN' } },
    mark: { function: 'bars@1.0.0/token', with: { x: 'inputs.side' } },
  }
  await save(server.api, 'inner', nodes, side)
  await save(server.api, 'outer', { part: { workflow: 'inner', with: { side: 'inputs.side' } } }, side)
})
afterAll(() => server.stop())

describe('the cache', () => {
  test('reuses a completed job for the same converted inputs, and marks the hit', async () => {
    const source = await first('token', { x: 0.012 })
    const hit = await first('token', { x: '12 mm' })
    expect(source.cached_from).toBeUndefined()
    expect(hit).toMatchObject({ result: source.result, cached_from: source.job_id })
    expect(await getJob(server.api, hit.job_id)).toMatchObject({ given_inputs: { x: '12 mm' } })
    expect(await noteOf(hit.job_id)).toContain('This result came from the cache')
    const said = await cli('run', 'bars@1.0.0', 'token', 'x=1.2 cm')
    expect(said.stderr).toContain(`from the cache, with the result of job ${source.job_id}`)
    expect((await first('token', { x: 0.013 })).cached_from).toBeUndefined()
    expect((await call(server.api, 'bars/token', { x: 0.012 })).cached_from).toBeUndefined()
  })

  test('keeps no failure, and nothing of a function that does not ask', async () => {
    for (const [fn, inputs] of [
      ['token', { x: -1 }],
      ['stress', { side: 1, force: 1 }],
    ]) {
      await first(fn, inputs)
      expect((await first(fn, inputs)).cached_from).toBeUndefined()
    }
  })

  test("goes by a file's content and extension, and not by its name", async () => {
    const source = await copy('a.txt', 'one')
    const hit = await copy('b.txt', 'one')
    expect(hit.cached_from).toBe(source.job_id)
    expect(await (await fetch(server.url + hit.output_files.copy.uri)).text()).toBe('ONE')
    expect((await copy('a.csv', 'one')).cached_from).toBeUndefined()
    expect((await copy('a.txt', 'two')).cached_from).toBeUndefined()
  })

  test('misses once a secret has changed, or the source is gone', async () => {
    await first('token', { x: 5 })
    await runCli(['secret', 'set', 'bars', 'KEY'], { home: server.home, stdin: 'a-new-value' })
    const source = await first('token', { x: 5 })
    expect(source.cached_from).toBeUndefined()
    const hit = await first('token', { x: 5 })
    query(server.home, `delete from jobs where id = '${source.job_id}'`)
    expect((await first('token', { x: 5 })).result).not.toEqual(source.result)
    expect((await getJob(server.api, hit.job_id)).result).toEqual(source.result)
  })

  test('serves the rows of a sweep', async () => {
    const { result } = await first('token', { x: 21 })
    const out = join(temporaryFolder(), 'rows.json')
    await cli('sweep', 'bars@1.0.0', 'token', '--vary', 'x=21..22:2', '--out', out)
    const tokens = JSON.parse(readFileSync(out, 'utf8')).map((row) => row.result.token)
    expect(tokens).toEqual([result.token, (await first('token', { x: 22 })).result.token])
  })

  test('serves nested workflows, but no replay', async () => {
    const [one, two] = [
      await run(server.api, 'outer', { side: 7 }),
      await run(server.api, 'outer', { side: 7 }),
    ]
    expect((await compare(one.id, two.id)).same_outputs).toBe(true)
    expect(await noteOf(two.id, 'workflow-runs')).toContain(
      'The result of 1 of this run&#x27;s 2 jobs came from',
    )
    const again = await replay(one.id, undefined, 'workflow-runs')
    expect(again).toMatchObject({ status: 'completed', replay_of: one.id })
    const { jobs } = await jobsOf(server.api, again.node_states.part.run_id)
    expect(jobs.map((job) => job.cached_from)).toEqual([undefined, undefined])
    const alone = await first('token', { x: 0.07 })
    expect((await replay(alone.job_id)).result).not.toEqual(alone.result)
  })
})

describe('a replay', () => {
  test('on a version with other units keeps the meaning of a bare number', async () => {
    const { job_id } = await first('stress', { side: 10, force: '2 kN' })
    const same = await cli('replay', job_id, '--check')
    expect([same.code, same.stdout]).toEqual([0, expect.stringContaining('The outputs are the same.')])
    const newer = await cli('replay', job_id, '--version', 'latest', '--check', '--json')
    const { b, inputs, outputs, record } = JSON.parse(newer.stdout)
    expect(newer.code).toBe(1)
    expect(await getJob(server.api, b.id)).toMatchObject({
      replay_of: job_id,
      given_inputs: { side: '10 mm', force: '2 kN' },
      inputs: { side: 0.01 },
    })
    expect(inputs.map(({ kind }) => kind)).toEqual(['same', 'same'])
    expect(outputs).toMatchObject([{ a: '20 MPa', b: '22 MPa', by: '+2 MPa (+10%)' }])
    expect(record[0]).toMatchObject({ a: 'bars@1.0.0/stress', b: 'bars@2.0.0/stress' })
    expect((await refusalOf(replay(job_id, '9'))).message).toContain('bars has no version 9')
  })

  test('has the same files, and a changed file is a changed output', async () => {
    const [one, other] = [await copy('a.txt', 'three'), await copy('a.txt', 'four')]
    expect((await compare(one.job_id, (await replay(one.job_id)).id)).same_outputs).toBe(true)
    expect(await compare(one.job_id, other.job_id)).toMatchObject({
      same_outputs: false,
      outputs: [{ kind: 'same' }],
      files: [{ kind: 'changed' }, { path: 'outputs/copy', kind: 'changed' }],
    })
  })

  test("of a run on a newer version keeps the meaning of the run's inputs", async () => {
    const nodes = {
      bar: { function: 'bars@1.0.0/stress', with: { side: 'inputs.side' }, constants: { force: 1 } },
    }
    await save(server.api, 'moved', nodes, { side: { type: 'Length', unit: 'cm' } })
    const { id } = await run(server.api, 'moved', { side: 2 })
    await save(server.api, 'moved', nodes, { side: { type: 'Length', unit: 'mm' } })
    const again = await replay(id, 'latest', 'workflow-runs')
    expect(again).toMatchObject({ version: 2, inputs: { side: 20 } })
    expect((await compare(id, again.id)).same_outputs).toBe(true)
  })
})

describe('a saved test case', () => {
  const validate = async (folder: string) => JSON.parse((await cli('validate', folder, '--json')).stdout)
  const check = (report, name: string) => report.checks.find((one) => one.name === name)

  test('passes on its own version, with files and exceptions, and catches a change', async () => {
    const jobs = [
      await first('stress', { side: 3, force: 0.1 }),
      await first('stress', { side: 3, force: -1 }),
      await copy('my table.txt', 'five'),
    ]
    const [folder, changed] = [temporaryFolder(bars(1)), temporaryFolder(bars(2))]
    for (const { job_id } of jobs) expect((await cli('save-test', job_id, folder)).code).toBe(0)
    expect(check(await validate(folder), 'test_cases_pass').message).toBe('4 of 4 test cases passed.')
    expect((await cli('save-test', jobs[0].job_id, folder)).stderr).toContain('exists already')
    await cli('save-test', jobs[0].job_id, changed, '--name', 'Thin bar')
    expect(check(await validate(changed), 'test_cases_pass').details).toContain('tests/thin-bar.json')
    const zip = await fetch(`${server.url}/api/jobs/${jobs[2].job_id}/test-case/download?name=files`)
    expect(await zip.text()).toMatch(/^PK.*tests\/files\/1-my_table\.txt/s)
  })

  test('of a Pixie tool is a fixture, and such a tool can be cached', async () => {
    const tool = scripted('fixed', {
      outputs: { report: 'file' },
      start:
        'out.update(answer=1, boot="x", report={"filename": "a.txt", "data": "data:text/plain;base64,aGk="})',
      manifest: { cache: true },
    })
    await deploy(server.api, tool)
    const { job_id } = await call(server.api, 'fixed/run')
    expect((await call(server.api, 'fixed/run')).cached_from).toBe(job_id)
    expect(await noteOf(job_id)).toContain('never ran a test of run')
    const folder = temporaryFolder(tool)
    await cli('save-test', job_id, folder, '--name', 'one')
    const fixture = JSON.parse(readFileSync(join(folder, 'reference/fixture_one.json'), 'utf8'))
    expect(fixture.expected_outputs).toMatchObject({ answer: 1, report: { filename: 'a.txt' } })
    expect(check(await validate(folder), 'reference_fixtures_match').message).toBe('1 of 1 fixture matched.')
  })
})

describe('a note', () => {
  test('gives the inputs as typed and converted, the outputs, and what ran', async () => {
    const { job_id } = await first('stress', { side: '3 cm', force: '2 kN' })
    const { checksum, interpreter } = await getJob(server.api, job_id)
    const folder = temporaryFolder()
    for (const name of ['note.html', 'note.MD']) {
      expect((await cli('note', job_id, '--out', join(folder, name))).code).toBe(0)
      const note = readFileSync(join(folder, name), 'utf8')
      for (const text of ['3 cm', '30 mm', '2000 N', '2.222 MPa', `${2000 / 900} MPa`, checksum, interpreter])
        expect(note).toContain(text)
      expect(note).toContain('bars 1.0.0 passed its tests. 1 of 1 test case passed.')
      expect(note.match(/stress: The inputs .{1,60} have no description/g)).toHaveLength(1)
    }
    expect((await cli('note', job_id, '--out', 'note.pdf')).code).toBe(2)
  })

  test('says plainly what a checker must not miss', async () => {
    const failed = await call(server.api, 'bars/stress', { side: 1, force: -1 })
    await server.api.post('/packages/bars@2.0.0/yank')
    const note = await noteOf(failed.job_id)
    await server.api.post('/packages/bars@2.0.0/unyank')
    expect(note).toContain('This job failed, so it has no result. ValueError: It buckles')
    expect(note).toContain('bars 2.0.0 failed its tests.')
    expect(note).toContain('bars 2.0.0 has been yanked')

    const draft = await server.api.post('/packages/from-zip?draft=true', {
      body: await zipForm(bars(1, 'sketch')),
    })
    const { job_id } = await call(server.api, `${draft.package.version_id}/stress`, { side: 1, force: 1 })
    expect(await noteOf(job_id)).toMatch(/is a draft.*never ran a test of stress/s)
  })

  test('keeps text as text, cuts what is large, and is served apart from the dashboard', async () => {
    const { job_id } = await first('echo', { text: '<script>x</script>' })
    const reply = await fetch(`${server.url}/api/jobs/${job_id}/note`)
    expect(reply.headers.get('content-security-policy')).toStartWith(
      "sandbox allow-modals; default-src 'none'",
    )
    const note = await reply.text()
    expect(note).not.toContain('<script')
    expect(note).toContain('&lt;script&gt;x')
    expect(note).toContain('The first 200 of 1,000 rows are shown; the other 800 are left out')
  })

  test("of a run has its graph, and each node's values and conversions", async () => {
    const note = await noteOf((await run(server.api, 'outer', { side: 2 })).id, 'workflow-runs')
    expect(note.match(/<svg/g)).toHaveLength(2)
    expect(note).toMatch(/part \/ bar.*2 cm.*cm → mm.*20 mm.*2 kN.*2000 N.*5 MPa/s)
  })
})
