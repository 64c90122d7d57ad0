import { describe, expect, test } from 'bun:test'
import { join } from 'node:path'
import { temporaryFolder } from '../../../../tests/support/folders'
import { DEFAULT_LIMITS } from '../../../model/limits'
import { PackageFiles } from '../../package-files'
import { read } from '../manifest/manifest.test-support'
import { resolvePorts } from '../signature/resolve-ports'
import { runTestCases } from './run-test-cases'

const completed = (outputs, files = {}) => ({ status: 'completed', outputs, files })

/** Runs the test files of a package whose every trial ends as given. */
async function runFiles(functionsYaml, written, trial = completed({ x: 1 })) {
  const texts = Object.entries(written).map(([path, content]) => [
    path,
    typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
  ])
  const folder = temporaryFolder(Object.fromEntries(texts))
  const { manifest, said } = read(
    `version: "1"\npackage: { name: p, version: 1.0.0 }\nfunctions: { ${functionsYaml} }`,
  )
  expect(said).toEqual([])
  const specs = manifest.functions
  const functions = specs.map(({ name, entry, declared }) => ({
    name,
    entry,
    ...resolvePorts(declared, null),
  }))
  const files = await PackageFiles.of(folder, DEFAULT_LIMITS)
  const calls = []
  const checks = await runTestCases(
    { specs, functions, files, limits: DEFAULT_LIMITS },
    async (fn, inputs, files) => {
      calls.push({ name: fn.name, inputs, files })
      return trial
    },
  )
  const faults = checks.filter(({ status }) => status === 'fail' || status === 'warn')
  return {
    folder,
    calls,
    checks,
    faults: faults.map(({ name, status }) => `${name} ${status}`),
    text: faults.map(({ message, details }) => [message, details ?? []].flat().join('\n')).join('\n'),
  }
}

const F = 'f: { handler: "m:calc", testcases: tests/f.json }'
const runOne = (content, trial, ports = '') =>
  runFiles(`f: { handler: "m:calc", testcases: tests/f.json, ${ports} }`, { 'tests/f.json': content }, trial)
const listOf = (expected) => `[{"name": "c", "inputs": {}, "expected": ${expected}}]`
const suiteOf = (fields) => ({ function: 'f', test_cases: [{ name: 'c', ...fields }] })

describe('expected values', () => {
  test.each([
    ['Float', '1000', 1000.0000009, 1000.000002],
    ['Float', '0', 0, 1e-300],
    ['Float', '{"approx": 100}', 100.00000001, 100.001],
    ['Float', '{"approx": 100, "rel_tol": 0.01}', 99, 101.1],
    ['Float', '{"approx": 0, "abs_tol": 0.01}', -0.01, 0.011],
    ['Float', '{"approx": 100, "rel_tol": 1e-6, "abs_tol": 2}', 102, 103],
    ['Float', 'NaN', 'NaN', 0],
    ['Float', '-Infinity', '-Infinity', 'Infinity'],
    ['Float', '{"approx": Infinity, "rel_tol": 0.01}', 'Infinity', 1e308],
    ['Float', '100000000000000000000', 1.0000000001e20, 1.1e20],
    ['Integer', '9007199254740993', 9007199254740993n, 9007199254740992n],
    ['Integer', '10000000000', 10000000000, 10000000001],
    ['Stress', '"172.4 MPa"', 172_400_000, 172.4],
    ['Stress, unit: MPa', '{"approx": "0.2 GPa", "abs_tol": 1}', 200.5, 0.2],
    ['String', '"12 mm"', '12 mm', 0.012],
    ['String', '"NaN or Infinity"', 'NaN or Infinity', 'NaN'],
    ['Force3', '{"approx": ["1 kN", 0, 20], "abs_tol": 1}', [1000.5, 0.5, 20], [1000, 2, 20]],
    [
      'Matrix',
      '[[1, {"approx": 2, "abs_tol": 0.1}]]',
      [[1, 2.05]],
      [
        [1, 2],
        [3, 4],
      ],
    ],
    ['dict[str, Length]', '{"a": "2 mm"}', { a: 0.002, b: 1 }, { b: 0.002 }],
    ['Torsor', '{"force": ["1 kN", 0, 0]}', { F: [1000, 0, 0], M: [0, 0, 0] }, { F: [1, 0, 0] }],
    ['{ approx: Boolean, n: Float }', '{"approx": true}', { approx: true, n: 1 }, true],
  ])('a %s that expects %s', async (type, expected, right, wrong) => {
    const judge = (x) =>
      runOne(listOf(`{"x": ${expected}}`), completed({ x }), `outputs: { x: { type: ${type} } }`)
    expect((await judge(right)).faults).toEqual([])
    expect((await judge(wrong)).faults).toEqual(['test_cases_pass fail'])
  })

  test('a failure shows the case, the output, both values and the tolerance', async () => {
    const file =
      '[\n{"name": "ok", "expected": {"s": 180}},\n{"name": "M10", "expected": {"s": {"approx": 172.4, "abs_tol": 0.1}}}]'
    const { text } = await runOne(file, completed({ s: 180 }), 'outputs: { s: { type: Stress, unit: MPa } }')
    expect(text).toBe(
      '1 of 2 test cases passed. tests/f.json:3: f, "M10": s: expected 172.4 MPa, got 180 MPa (tolerance 0.1 MPa, off by 7.6 MPa)',
    )
  })

  test.each([
    [{ expected_outputs: { x: 10 } }, 10.09, 10.11],
    [{ expected: { x: 10 }, tolerance: { numeric: 0.001 } }, 10.0009, 10.01],
    [{ expected: { x: 10 }, tolerance: { numeric: 0 } }, 10, 10.000000000001],
    [{ expected: 10 }, 10, 11],
    [{ expected: 10, tolerance: { numeric: '1e-3' } }, 10.0009, 10.01],
    [{ expected: { approx: 10, rel_tol: 1e-4 } }, 10, 10.05],
  ])('the second form with %j', async (fields, right, wrong) => {
    const judge = (x) => runOne(suiteOf(fields), completed({ x }), 'outputs: { x: Float }')
    expect((await judge(right)).faults).toEqual([])
    expect((await judge(wrong)).faults).toEqual(['test_cases_pass fail'])
  })

  test.each([
    ['false', false],
    ['0', 0],
    ['null', null],
    ['[]', []],
  ])('a bare %s is compared with "result"', async (expected, result) => {
    expect((await runOne(listOf(expected), completed({ result }))).faults).toEqual([])
    expect((await runOne(listOf(expected), completed({ result: 'other' }))).faults).toEqual([
      'test_cases_pass fail',
    ])
  })

  test.each([
    ['{"stres": 1}', 'stres: there is no such output. Did you mean "stress"?'],
    ['{"constructor": {}}', 'constructor: there is no such output'],
    ['{"stress": "1 kN"}', 'Force'],
    ['{"stress": {"approx": 1, "tol": 0.01}}', '"tol" beside "approx"'],
    ['{"stress": {"approx": 1, "rel_tol": -1}}', 'must be a number from 0'],
    ['{"stress": {"approx": 1, "abs_tol": Infinity}}', 'must be a number from 0'],
  ])('%s fails', async (expected, words) => {
    const { faults, text } = await runOne(
      listOf(expected),
      completed({ stress: 1 }),
      'outputs: { stress: Stress }',
    )
    expect(faults).toContain('test_cases_pass fail')
    expect(text).toContain(words)
  })

  test.each([
    [{ expected: { x: 0.012 } }, 'The tolerance of 0.1 on x is over 10% of the expected 0.012'],
    [{ expected: { x: { approx: 0.012, rel_tol: 0.5 } } }, 'over 10%'],
    [{ expected: {} }, 'expects nothing'],
    [{ expected_output: { x: 5 } }, 'Did you mean "expected_outputs"?'],
  ])('%j can hardly fail, and draws a warning', async (fields, words) => {
    const { faults, text } = await runOne(suiteOf(fields), completed({ x: 0.012 }))
    expect(faults.at(-1)).toBe('test_cases_strict warn')
    expect(text).toContain(words)
  })
})

describe('expected exceptions', () => {
  const raised = {
    status: 'failed',
    error: { type: 'ZeroDivisionError', error: 'division by zero', traceback: 'File "m.py", line 2' },
    errorClasses: ['ZeroDivisionError', 'ArithmeticError', 'Exception'],
  }
  const refused = { status: 'refused', problems: [{ path: 'd', message: 'Refused.' }] }

  test.each([
    ['ZeroDivisionError', { d: 0 }, raised, true],
    ['ArithmeticError', { d: 0 }, raised, true],
    ['ValueError', { d: 0 }, raised, false],
    ['ValueError', { d: 0 }, completed({}), false],
    ['ValueError', { d: -1 }, refused, true],
    ['pydantic.ValidationError', { d: -1 }, refused, true],
    ['TypeError', { d: -1 }, refused, false],
    ['TypeError', {}, refused, true],
    ['TypeError', { d: 1, e: 1 }, refused, true],
    ['ValueError', { dd: -1 }, refused, false],
  ])('%s with %j (%#)', async (expected_exception, request, trial, passes) => {
    const { faults } = await runOne(suiteOf({ request, expected_exception }), trial, 'inputs: { d: Float }')
    expect(faults).toEqual(passes ? [] : ['test_cases_pass fail'])
  })

  test('one that is not expected shows its traceback', async () => {
    const { text } = await runOne(listOf('{"x": 1}'), raised)
    expect(text).toEndWith('failed with ZeroDivisionError: division by zero\n  File "m.py", line 2')
  })
})

describe('files in a case', () => {
  const fn =
    'f: { handler: "m:calc", testcases: tests/f.json, inputs: { table: File, n: String }, outputs: { x: Float, out: File } }'
  const runWith = (inputs, expected = { x: 1 }, trial = undefined) =>
    runFiles(fn, { 'tests/f.json': [{ inputs, expected }], 'data/a.csv': 'abc' }, trial)

  test.each(['../data/a.csv', '..\\Data\\A.CSV'])('%s is found from the test file', async (table) => {
    const { calls, folder } = await runWith({ table, n: 'a.csv' })
    expect(calls).toEqual([
      { name: 'f', inputs: { n: 'a.csv' }, files: { table: join(folder, 'data/a.csv') } },
    ])
  })

  test.each([
    ['../../a.csv', 'outside the package'],
    ['/data/a.csv', 'outside the package'],
    ['data/a.csv', 'no file "tests/data/a.csv"'],
    [7, 'a path relative to the test file'],
  ])('%p fails without a run', async (table, words) => {
    const { calls, faults, text } = await runWith({ table })
    expect([calls, faults]).toEqual([[], ['test_cases_pass fail']])
    expect(text).toContain(words)
  })

  test('a file output is compared with a file of the package', async () => {
    const judge = (files) => runWith({}, { out: '../data/a.csv' }, completed({}, files))
    // The digest of "abc" in FIPS 180-2.
    const sha256 = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad'
    expect((await judge({ out: { sha256, size: 3 } })).faults).toEqual([])
    expect((await judge({ out: { sha256: '0', size: 3 } })).text).toContain('got other content (3 bytes)')
    expect((await judge({})).text).toContain('got no file')
  })
})

describe('finding test files', () => {
  const cases = [{ expected: { x: 1 } }]
  const G = 'g: { handler: "m:other", testcases: ./tests/f.json }'
  const ran = ({ calls }) => calls.map(({ name }) => name)

  test.each([{ function: 'f' }, { function: 'calc' }, { function: 'm:calc' }, { handler: 'm:calc' }])(
    '%j names its function',
    async (target) => {
      const functions = 'g: { handler: "m:other" }, f: { handler: "m:calc" }'
      expect(
        ran(await runFiles(functions, { 'tests/deep/A.JSON': { ...target, test_cases: cases } })),
      ).toEqual(['f'])
    },
  )

  test('a listed file runs once, and other JSON under tests/ is left alone', async () => {
    const found = await runFiles(F, {
      'tests/f.json': { function: 'f', test_cases: cases },
      'tests/list.json': cases,
      'tests/broken.json': '{',
      'tests/nested.json': { data: { test_cases: [] } },
      'other/f.json': { function: 'f', test_cases: cases },
    })
    expect([ran(found), found.faults]).toEqual([['f'], []])
  })

  test('a shared list runs for each function, and a shared file that names one runs for that one', async () => {
    expect(ran(await runFiles(`${F}, ${G}`, { 'tests/f.json': cases }))).toEqual(['f', 'g'])
    const named = await runFiles(`${F}, ${G}`, { 'tests/f.json': { function: 'g', test_cases: cases } })
    expect(ran(named)).toEqual(['g'])
    expect(named.text).toBe('tests/f.json: "f" lists this file, but its cases test only "g".')
  })

  test('of functions that share a handler, the one that lists the file is tested', async () => {
    const files = { 'tests/f.json': { handler: 'm:calc', test_cases: cases } }
    expect(ran(await runFiles(`twin: { handler: "m:calc" }, ${F}`, files))).toEqual(['f'])
  })

  test('a file in UTF-16 with CRLF reads as a clean one', async () => {
    const bytes = Buffer.from('\ufeff[\r\n{"inputs": {"a": "é"}, "expected": {"x": 1}}]', 'utf16le')
    expect((await runOne(bytes)).calls[0].inputs).toEqual({ a: 'é' })
  })

  test('an emptied file under tests/ does not vanish without a word', async () => {
    const { faults } = await runFiles(F, { 'tests/f.json': cases, 'tests/lost.json': '\n' })
    expect(faults).toEqual(['test_files_valid warn'])
  })

  test('no test cases at all is a warning', async () => {
    expect((await runFiles('f: { handler: "m:calc" }', { 'm.py': '' })).faults).toEqual([
      'test_cases_pass warn',
    ])
  })

  test.each([
    [
      { 'tests/g.json': cases },
      'mecapy.yml:3: The package has no file "tests/f.json". Did you mean "tests/g.json"?',
    ],
    [{ 'tests/f.json': '' }, 'tests/f.json: The file is empty.'],
    [{ 'tests/f.json': '```json\n[]\n```' }, 'Markdown'],
    [
      { 'tests/f.json': '[\n{"expected": 1}\n{"expected": 2}]' },
      'tests/f.json:3: This is not valid JSON: comma expected',
    ],
    [{ 'tests/f.json': '[{"expected": NaN,\n"name": True}]' }, 'tests/f.json:2: This is not valid JSON'],
    [{ 'tests/f.json': '[{"expected": {"x": 2,\n"x": 1}}]' }, 'tests/f.json:2: The key "x" is given twice'],
    [{ 'tests/f.json': '['.repeat(100_000) }, 'TOOLCRIB_MAX_NESTING'],
    [{ 'tests/f.json': { cases } }, 'A test file must be a list'],
    [{ 'tests/f.json': [1] }, '"case 1" must be an object'],
    [{ 'tests/f.json': suiteOf({ expected: 1, expected_outputs: { x: 2 } }) }, 'Keep one'],
    [
      { 'tests/f.json': suiteOf({ expected: 1, tolerance: { numeric: '1%' } }) },
      'A tolerance must be a number',
    ],
    [{ 'tests/f.json': { handler: 'm:calk', test_cases: cases } }, 'Did you mean "m:calc"?'],
    [{ 'tests/f.json': cases, 'tests/b.json': '{"test_cases": [' }, 'tests/b.json:1: This is not valid JSON'],
  ])('a faulty file fails (%#)', async (files, words) => {
    const { faults, text } = await runFiles(F, files)
    expect(faults).toEqual(['test_files_valid fail'])
    expect(text).toContain(words)
  })
})
