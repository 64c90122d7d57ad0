import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { DEFAULT_LIMITS } from '../../model/limits'
import { readPyproject } from './pyproject'
import { readToolJson } from './tool-json'

const LEAST = { id: 'a-tool', name: 'Größe', inputs: [], outputs: [] }
const read = (fields: object) =>
  readToolJson(Buffer.from(JSON.stringify({ ...LEAST, ...fields })), DEFAULT_LIMITS)
const said = (fields: object) =>
  read(fields).findings.map(({ status, check, message }) => `${status} ${check} ${message}`)
const port = (key: string, type: string, more = {}) => ({ key, type, label: key, ...more })

test("what is left out or null has Pixie's default", () => {
  expect(read({ icon: null, max_memory_mb: null }).tool).toMatchObject({
    layout: 'form',
    entrypoint: 'main.py',
    warmKeepSeconds: 300,
    maxMemoryMb: 512,
    maxRuntimeSeconds: 60,
    concurrent: true,
    retainRuns: 100,
    version: null,
  })
})

test('hints, source and citations are accepted, and other fields are warned of', () => {
  const known = {
    source: {},
    citations: [],
    package: 'x',
    schema_version: '1.0',
    secrets: [{ key: 'K', label: 'Old' }],
  }
  expect(said({ ...known, inputs: [port('a', 'text', { source: 'p. 3' })] })).toEqual([])
  expect(read(known).tool.secrets).toEqual([{ key: 'K', description: 'Old', required: false }])
  expect(said({ concurent: false, max_memory_mb: 1e6 })).toEqual([
    expect.stringMatching(/^warn .* max_memory_mb is 1000000, .*TOOLCRIB_MAX_JOB_MEMORY_MB/),
    'warn tool_json_parses tool.json: concurent is not a known field, and is ignored. Did you mean "concurrent"?',
  ])
})

test('all faults come at once, each under its check', () => {
  const inputs = [
    port('a', 'numbr'),
    port('a', 'hidden'),
    port('b', 'text', { show_if: { key: 'c', equals: 1 } }),
    7,
  ]
  const fields = {
    name: undefined,
    inputs,
    outputs: [{ key: 'x', type: 'number' }],
    entrypoint: '../x.py',
    concurrent: 'no',
  }
  expect(read(fields)).toMatchObject({ tool: null, id: 'a-tool' })
  expect(said(fields).map((text) => text.replace(' tool.json:', ''))).toEqual([
    'fail tool_json_parses name is missing. It needs text.',
    'fail tool_json_parses inputs[3] needs an object, but is 7.',
    'fail schemas_coherent inputs[1].key is "a", as an earlier input\'s is. Rename one.',
    'fail tool_json_parses inputs[0].type is "numbr", which is not a known type. Did you mean "number"?',
    'fail schemas_coherent inputs[1] (a) is hidden, so it needs a default.',
    'fail schemas_coherent inputs[2].show_if.key is "c", which names no input.',
    'fail tool_json_parses outputs[0].label is missing. It needs text.',
    'fail tool_json_parses entrypoint leads out of the folder. Give a relative path within it.',
    'fail tool_json_parses concurrent needs true or false, but is "no".',
  ])
})

test('a file in UTF-16 with Windows line ends reads the same, and bad JSON names its line', () => {
  const text = JSON.stringify(LEAST, null, 2).replaceAll('\n', '\r\n')
  expect(readToolJson(Buffer.from(`\uFEFF${text}`, 'utf16le'), DEFAULT_LIMITS)).toEqual(read({}))
  expect(
    readToolJson(Buffer.from(text.replace('"Größe"', 'None')), DEFAULT_LIMITS).findings[0].message,
  ).toStartWith('tool.json:3:')
})

test('any value in any field gives a tool or a failure, never an exception', () => {
  const some = (...keys: string[]) =>
    fc.dictionary(fc.constantFrom(...keys), fc.jsonValue({ maxDepth: 2 }), { maxKeys: 2 })
  const item = fc
    .tuple(
      fc.constantFrom('select', 'table', 'file', 'number', 'map_bbox'),
      some('default', 'show_if', 'options', 'columns', 'unit', 'key'),
    )
    .map(([type, more]) => port('a', type, more))
  const property = fc.property(
    some('id', 'version', 'secrets', 'tags', 'layout', 'entrypoint'),
    item,
    (top, one) => {
      const { tool, findings } = read({ ...top, inputs: [one], outputs: [one] })
      expect(tool === null).toBe(findings.some(({ status }) => status === 'fail'))
    },
  )
  fc.assert(property, { seed: 4, numRuns: 500 })
})

test('pyproject.toml: names are compared as the index does, and equal needs have one key', () => {
  const project = (name: string, ...lines: string[]) =>
    readPyproject(
      Buffer.from(`[project]\nname = "${name}"\ndependencies = ${JSON.stringify(lines)}`),
      DEFAULT_LIMITS,
    )
  const needed = ['FastAPI>=0.1', 'uvicorn[standard]', 'Python_Dotenv ; python_version > "3"']
  expect(project('a', ...needed)).toMatchObject({ problems: [], warnings: [] })
  expect(project('a', ...needed).project.key).toBe(project('b', ...needed.toReversed()).project.key)
  expect(project('a', 'fastapi-utils', 'uvicorn').problems).toEqual([
    expect.stringContaining('lacks fastapi and python-dotenv'),
  ])
  expect(project('a', ...needed, 'x @ git+https://me:token@git.invalid/x').warnings).toEqual([
    expect.stringContaining('"x @ git+https://***@git.invalid/x" comes from git'),
  ])
})
