import { afterAll, beforeAll, describe, expect, test } from 'bun:test'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { ImportReply } from '../src/api/schemas/imports'
import type { Upload } from '../src/api/schemas/jobs'
import { imported, original, upload, zipOf } from './import-python.test-support'
import * as sources from './import-sources.test-support'
import { commitAll, runCli } from './support/cli'
import { temporaryFolder } from './support/folders'
import { startTestServer, type TestServer } from './support/server'
import { converse } from './support/terminal'

let server: TestServer
beforeAll(async () => {
  server = await startTestServer()
})
afterAll(() => server.stop())

const cli = (args: string[], cwd: string) =>
  runCli(['import', ...args], { cwd, env: { TOOLCRIB_URL: server.url } })
const filesIn = (folder: string) => [...new Bun.Glob('**').scanSync({ cwd: folder, dot: true })].sort()

describe('the command', () => {
  test('lists the choices and leaves nothing, then asks on a terminal and brings along what is used', async () => {
    const cwd = temporaryFolder(sources.BOLT_FILES)
    const before = filesIn(cwd)
    const unclear = await cli(['bolt-checks.py', '--out', 'new/bolts'], cwd)
    expect(unclear.code).toBe(2)
    expect(unclear.stderr).toMatch(/--entry capacity +Proof load of one bolt\.\n +--entry torque/)
    expect(readdirSync(cwd)).not.toContain('new')

    const out = join(temporaryFolder(), 'bolts')
    const args = ['import', join(cwd, 'bolt-checks.py'), '--out', out]
    const asked = await converse(server.home, args, 'Numbers or names', '1, capacity\n')
    expect(asked.screen).toContain('with 2 functions: stress_area, capacity')
    expect(asked.code).toBe(0)
    expect(filesIn(cwd)).toEqual(before)
    expect(filesIn(out)).toEqual([
      'README.md',
      'bolt_checks.py',
      'data/grades.csv',
      'materials.py',
      'mecapy.yml',
      'tests/capacity.json',
      'tests/stress_area.json',
    ])
    const inputs = ['d=16', 'pitch=2', 'grade=10.9', 'load_kind=fatigue', '--json']
    const { result } = JSON.parse(
      (await runCli(['run', out, 'capacity', ...inputs], { home: server.home })).stdout,
    )
    expect(result.name).toBe('M16')
    expect(result.force).toBeCloseTo(((Math.PI / 4) * (16 - 0.9382 * 2) ** 2 * 900) / 2.5, 6)

    const again = await cli(['bolt-checks.py', '--entry', 'torque', '--out', out], cwd)
    expect([again.code, again.stderr]).toEqual([2, expect.stringContaining('already exists')])
    expect(readFileSync(join(out, 'mecapy.yml'), 'utf8')).not.toContain('torque')
  })

  test('takes a git repository, with its licence, a package inside it and data from another folder', async () => {
    const repository = temporaryFolder({
      LICENSE: 'MIT',
      'setup.py': 'raise SystemExit',
      'tests/test_gear.py': 'def test_it(x): pass',
      'data/module.txt': '2.5',
      'src/gears/__init__.py': '',
      'src/gears/tables.py': 'MODULE = float(open("../../data/module.txt").read())',
      'src/gears/pitch.py':
        'from .tables import MODULE\n\ndef pitch(teeth: int = 20):\n    return teeth * MODULE\n',
    })
    await commitAll(repository)
    const cwd = temporaryFolder()
    const reply = JSON.parse((await cli([`file://${repository}`, '--json'], cwd)).stdout)
    expect(reply.files).toEqual(expect.arrayContaining(['LICENSE', 'data/module.txt', 'gears/tables.py']))
    expect(readFileSync(join(cwd, 'pitch/README.md'), 'utf8')).toMatch(/#[0-9a-f]{40}/)
    expect(await Bun.file(join(cwd, 'pitch/tests/pitch.json')).json()).toMatchObject([
      { expected: { result: 50 } },
    ])
  })
})

test('a URL is fetched by the command, and a web page there is refused', async () => {
  const replies: Record<string, Response> = {
    '/raw/main.py': new Response('def half(x: float = 3): return x / 2'),
    '/blob/main.py': new Response('<html>', { headers: { 'Content-Type': 'text/html' } }),
  }
  using host = Bun.serve({ hostname: '127.0.0.1', port: 0, routes: replies })
  const cwd = temporaryFolder()
  expect((await cli([`${host.url}blob/main.py`], cwd)).stderr).toContain('it is a web page')
  expect((await cli([`${host.url}raw/main.py`, '--out', '.'], cwd)).code).toBe(0)
  expect(filesIn(cwd)).toEqual(['README.md', 'main.py', 'mecapy.yml', 'tests/half.json'])
})

describe('scripts', () => {
  test('argparse options mean what they mean on the command line', async () => {
    const beam = await imported(server.api, 'beam.py', sources.COMMAND_LINE)
    const calls: [object, string][] = [
      [{ span: 6 }, '6'],
      [{ span: 6, offset: -1e-7, forces: [-2e-8, 3], t: -5 }, '--forces -0.00000002 3 -t=-5 -- 6 -1e-7'],
      [{ span: 6, no_self_weight: true, creep: false, v: 2 }, '6 --no-self-weight --no-creep -vv'],
      [
        { span: 6, cover: '40', section: [3, 4], extra: [1, 2] },
        '6 --cover 40 --section 3 4 --extra 1 --extra 2',
      ],
      [{ span: 6, timber: 4, support: 'fixed' }, '6 --timber 4 --support fixed'],
    ]
    for (const [inputs, line] of calls)
      expect((await beam.run(inputs)).printed).toBe(await original(sources.COMMAND_LINE, line.split(' ')))
    expect(await beam.run({ span: 6, cover: '40' })).toMatchObject({ cover: 0.04, self_weight: true })
    expect(beam.inputs).toMatchObject({ support: { default: 'pinned' }, t: { default: 20 } })
    await expect(beam.run({ span: -1 })).rejects.toThrow('must be positive')
    await expect(beam.run({ span: 200 })).rejects.toThrow('That is a bridge.')
    await expect(beam.run({ span: 6, section: [1, 2, 3] })).rejects.toThrow('2 values are needed')
  })

  test('each subcommand is a function, which takes files and keeps those that it writes', async () => {
    const areas = await imported(server.api, 'areas.py', sources.SUBCOMMANDS)
    expect(areas.functions).toEqual(['circle', 'total'])
    expect(await areas.run({ d: 2, scale: 10 })).toEqual({
      Area_mm2: 31.416,
      Cycles: 3n ** 40n,
      Reserve: 'Infinity',
      printed: `Area: 31.416 mm2\nCost: 1,250 EUR\nCycles: ${3n ** 40n}\nReserve: inf\n`,
    })
    const { body } = upload('a.csv', '1.5\n2\n')
    body.set('var_name', 'readings')
    const { upload_id } = await server.api.post<Upload>(`${areas.path}/total/uploads`, { body })
    const { result } = await areas.job({}, 'total', { readings: upload_id })
    expect(result).toMatchObject({ Area_mm2: 3.5, _artifacts: { 'total.txt': { size: 3 } } })
  })

  test('a parameter without a type gets keys, switches, tuples and enums as the function reads them', async () => {
    const source = `import enum
from site_work import Site
YIELD = {"8.8": 640}
def proof(d, grade, oiled, thread, areas={12: 84.3}, ends=("nut", "nut"), site=Site.DRY):
    k = (2 if thread is Thread.FINE else 1) * (3 if ends == ("nut", "hole") else 1) * (5 if site is Site.WET else 1)
    return k * areas.get(d, 0) * YIELD.get(grade, 240) * (0.5 if oiled else 1)
class Thread(enum.Enum):
    COARSE = "coarse"
    FINE = "fine"
`
    const helper = 'import enum\nclass Site(enum.Enum):\n    DRY = "dry"\n    WET = "wet"'
    const bolt = await imported(
      server.api,
      'proof.zip',
      await zipOf({ 'proof.py': source, 'site_work.py': helper }),
    )
    expect(bolt.inputs).toMatchObject({ grade: { type: 'string' }, oiled: { type: 'boolean' } })
    const given = { d: 20, grade: '8.8', oiled: true, thread: 'fine', site: 'wet' }
    expect(await bolt.run({ ...given, areas: { 20: 245 }, ends: ['nut', 'hole'] })).toEqual({
      result: 2 * 3 * 5 * 245 * 640 * 0.5,
    })
  })

  test('a script of constants keeps its globals and its star import, from a zip as Windows saves it', async () => {
    const saved = Buffer.from(`\ufeff${sources.TOP_TO_BOTTOM.replaceAll('\n', '\r\n')}`, 'utf16le')
    const pump = await imported(server.api, 'pump.zip', await zipOf({ 'Pump Head.PY': saved }))
    expect([pump.name, Object.keys(pump.inputs)]).toEqual(['pump-head', ['flow', 'diameter', 'e']])
    const velocity = 0.05 / ((Math.PI * 0.01) / 4)
    expect((await pump.run({ flow: 0.05, e: 1 })).head).toBeCloseTo((1.5 * velocity ** 2) / 19.62 + 1, 10)
  })

  test('the source runs in the sandbox, even to be analysed', async () => {
    const mark = join(temporaryFolder(), 'mark')
    const source = `import os\nos.makedirs(os.path.dirname("${mark}"), exist_ok=True)\nopen("${mark}", "w")\nx = 2\ny = x * 2\n`
    const reply = await server.api.post<ImportReply>('/imports/from-file', upload('mark.py', source))
    expect(reply.report.checks).toContainEqual(
      expect.objectContaining({ name: 'test_cases_pass', status: 'pass' }),
    )
    expect(existsSync(mark)).toBe(false)
  })

  test('a doctest that is wrong refuses the import, with the report', async () => {
    const source = 'def double(x):\n    """\n    >>> double(2)\n    5\n    """\n    return 2 * x\n'
    await expect(server.api.post('/imports/from-file', upload('a.py', source))).rejects.toMatchObject({
      status: 422,
      detail: { report: { overall: 'fail' }, message: expect.stringContaining('expected 5, got 4') },
    })
  })
})

test("a notebook's parameters are inputs with no unit guessed, and what is derived from them follows", async () => {
  const shaft = await imported(server.api, 'shaft.ipynb', sources.SHAFT_NOTEBOOK)
  expect(shaft.report.checks.find(({ name }) => name === 'test_cases_pass')?.status).toBe('pass')
  const shear = (16 * 250_000) / (Math.PI * 32.5 ** 3)
  const result = await shaft.run({ torque: 250, diameter: 32.5, steps: [3] })
  expect(result.shear).toBeCloseTo(shear, 10)
  expect(result.result).toBeCloseTo(3 * shear, 10)
  await expect(shaft.run({ diameter: '2 cm' })).rejects.toMatchObject({ status: 422 })
})

test('Gradio: defaults, bounds, indices and rounding are those of the page', async () => {
  const beam = await imported(server.api, 'app.py', sources.GRADIO_INTERFACE)
  expect((await beam.run({})).deflection).toBeCloseTo((6 * 1.5 * 8) / 210 / 192, 15)
  expect(
    await beam.run({ span: 10, loads: 4, material: 'aluminium', support: 'pinned', checked: true }),
  ).toEqual({
    deflection: 15_000 / 70 / 48,
    third: 1.49,
    result: '4 loads, checked',
  })
  await expect(beam.run({ span: 13 })).rejects.toThrow('span must be at most 12')
  await expect(beam.run({ span: 7 })).rejects.toThrow('Not seven.')
})

test('Streamlit: widgets in branches, and those that follow others, act as on the page', async () => {
  const column = await imported(server.api, 'column.py', sources.STREAMLIT)
  const euler = (modulus: number, inertia: number, length: number) =>
    (Math.PI ** 2 * modulus * inertia) / length ** 2
  expect((await column.run({})).critical).toBeCloseTo(euler(11e3, 1e8 / 12, 750), 6)
  const round = await column.run({ length: 4, material: 'steel', shape: 'round', wall: 5, k: 2, load: 1e9 })
  expect(round.critical).toBeCloseTo(euler(210e3, (Math.PI * (40 ** 4 - 30 ** 4)) / 64, 6000), 6)
  expect(round.report).toContain('It buckles.')
  expect(column.inputs.material).toMatchObject({ default: 'timber' })
  await expect(column.run({ material: 'steel', size: '100' })).rejects.toThrow('size must be one of 40, 60')
  await expect(column.run({ brace: 1001 })).rejects.toThrow('brace must be at most 1000')
  await expect(column.run({ load: -1 })).rejects.toThrow('A load in tension')
})

test('a zip that is a package stays as it is, and one of several sources asks which', async () => {
  const post = async (files: Record<string, string>, options?: object) =>
    server.api.post<ImportReply>('/imports/from-file', upload('a.zip', await zipOf(files), options))
  const manifest =
    'version: "1"\npackage: { name: kept, version: 2.0.0 }\nfunctions: { f: { handler: "a:f" } }\n'
  const kept = await post({ 'mecapy.yml': manifest, 'a.py': 'def f(): return 1' })
  expect(kept).toMatchObject({ kind: 'package', name: 'kept', files: ['a.py', 'mecapy.yml'] })
  const choices = [{ value: 'a.py' }, { value: 'b/c.ipynb' }]
  await expect(post({ 'a.py': '', 'b/c.ipynb': '{}' })).rejects.toMatchObject({
    detail: { question: { option: 'file', choices } },
  })
  await expect(post({ 'a.m': 'x = 1' })).rejects.toThrow(
    /holds nothing that can be imported\. Give a Python script/,
  )
  await expect(post({ 'a.py': '' }, { file: '../a.py' })).rejects.toThrow('has no file "../a.py"')
  await expect(post({ 'a.py': '' }, { entry: 'f' })).rejects.toMatchObject({ status: 422 })
})

test('a source in another code page follows its coding line, and without one is refused', async () => {
  // "болт" in Windows-1251.
  const saved = (text: string) => Buffer.from(text.replace('WORD', '\xe1\xee\xeb\xf2'), 'latin1')
  const code = 'def name(n: int):\n    return {"name": "WORD" * n}\n'
  const declared = await imported(server.api, 'part.py', saved(`# coding: cp1251\n${code}`))
  expect(await declared.run({ n: 1 })).toEqual({ name: 'болт' })
  const helper = {
    'main.py': 'from words import WORD\ndef f(n: int): return WORD * n',
    'words.py': saved('A = "WORD"\nWORD = A'),
  }
  for (const [name, content, faulty] of [
    ['part.py', saved(code), 'part.py'],
    ['part.ipynb', saved(sources.notebook([code])), 'part.ipynb'],
    ['part.zip', await zipOf(helper), 'words.py'],
  ])
    await expect(imported(server.api, name, content)).rejects.toThrow(
      `${faulty} cannot be read. It is not UTF-8`,
    )
})
