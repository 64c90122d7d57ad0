import { afterAll, expect, test } from 'bun:test'
import { temporaryFolder } from '../../../tests/support/folders'
import { DEFAULT_LIMITS } from '../../model/limits'
import { openTestRuntime, testState } from '../../runtimes/python/runtime.test-support'
import { mecapy } from './index'

const { runtime, close } = openTestRuntime()
afterAll(close)

const HEAD = 'version: "1"\npackage: { name: shafts, version: 1.0.0 }\n'
const AREA = `${HEAD}functions:
  area:
    handler: calc:area
    inputs:
      side: { type: Length, description: Côté }
    outputs:
      area: { type: Area, description: Area }
`
const CALC = 'def area(side: float):\n    """Area of a square."""\n    return side * side\n'

async function load(files, limits = {}) {
  const loaded = await mecapy.load(temporaryFolder(files), {
    runtimes: runtime,
    occasion: 'validate',
    stateOf: async () => testState(),
    onLog() {},
    limits: { ...DEFAULT_LIMITS, ...limits },
  })
  const having = (wanted) => loaded.checks.filter(({ status }) => status === wanted).map(({ name }) => name)
  expect(loaded.runnable === null).toBe(having('fail').length > 0)
  return { ...loaded, having, check: (wanted) => loaded.checks.find(({ name }) => name === wanted) }
}

test('recognises its manifest under either name, in any letter case', () => {
  expect([['mecapy.yml'], ['a', 'MecaPy.YAML'], ['tool.json']].map(mecapy.recognises)).toEqual([
    true,
    true,
    false,
  ])
})

test('a sound package passes every check', async () => {
  const { name, checks, runnable } = await load({ 'mecapy.yml': AREA, 'calc.py': CALC })
  expect(name).toBe('shafts')
  expect(checks.filter(({ status }) => status !== 'pass')).toEqual([])
  expect(runnable.definition).toMatchObject({
    version: '1.0.0',
    environment: { kind: 'python', network: false },
    functions: [
      {
        name: 'area',
        description: 'Area of a square.',
        entry: { kind: 'python', handler: 'calc:area', isolation: 'fork' },
        inputs: [{ name: 'side', type: { name: 'Length' } }],
        portsDeclared: true,
      },
    ],
  })
})

test.each([
  ['a byte-order mark and CRLF', Buffer.from(`\ufeff${AREA.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${AREA}`, 'utf16le')],
  ['Windows-1252', Buffer.from(AREA, 'latin1')],
])('reads mecapy.yaml with %s', async (_, bytes) => {
  const { runnable } = await load({ 'mecapy.yaml': bytes, 'calc.py': CALC })
  expect(runnable.definition.functions[0].inputs[0].description).toBe('Côté')
})

test('a manifest past the limit is refused unread', async () => {
  const { checks } = await load({ 'mecapy.yml': AREA }, { manifestBytes: 100 })
  expect(checks).toMatchObject([
    { status: 'fail', message: expect.stringContaining('TOOLCRIB_MAX_MANIFEST_MB') },
  ])
})

test('faults of the manifest and of the code come in one report', async () => {
  const { name, having, check } = await load({
    'mecapy.yml': `${HEAD}functions:
  a: { handler: "broken:a", inputs: { d_mm: Length } }
  b: { handler: "broken:b", resources: { tier: huge } }
  c: { handler: "calc:area", inputs: { side: Lenght } }
  d: { handler: "calc:area", inputs: { width: Length } }
`,
    'broken.py': 'x = 1\ndef a(:\n',
    'calc.py': CALC,
  })
  expect(name).toBe('shafts')
  expect(having('fail')).toEqual([
    'resources_valid',
    'types_supported',
    'handlers_import',
    'signature_matches',
  ])
  expect(having('warn')).toContain('units_stated')
  expect(check('handlers_import').message).toStartWith('broken.py:2: broken:a does not import. SyntaxError')
  expect(check('handlers_import').message).not.toContain('more)')
})

test('a function that is not in its module is placed in the manifest', async () => {
  const { check } = await load({ 'mecapy.yml': AREA.replace('calc:area', 'calc:aria'), 'calc.py': CALC })
  expect(check('handlers_import').message).toMatch(/^(mecapy.yml:5|calc.py): calc:aria does not import/)
})

test('a missing library points at the flag that installs it', async () => {
  const { check, having } = await load({
    'mecapy.yml': AREA,
    'calc.py': '\nimport not_installed\n',
    'requirements.txt': '',
  })
  expect(check('handlers_import').message).toStartWith('calc.py:2: ')
  expect(check('handlers_import').details).toContain('only with "requirements: true"')
  expect(having('skip')).toContain('signature_matches')
})

test('without an engine, the rest of a container package is still checked', async () => {
  const { having, check } = await load({
    'mecapy.yml': `${HEAD}runtime: { kind: image, image: alpine }\nfunctions:\n  f: { entrypoint: [run], inputs: { d_mm: Length } }`,
  })
  expect(having('fail')).toEqual(['environment_ready'])
  expect(having('warn')).toContain('units_stated')
  expect(check('environment_ready').message).toStartWith('Images need podman or Docker')
})

test('a module that is unsafe to fork gets fresh processes, unless it asks for reuse', async () => {
  const { runnable, check } = await load({
    'mecapy.yml': `${HEAD}functions:\n  a: { handler: "calc:area" }\n  b: { handler: "calc:area", reuse: true }`,
    'calc.py': `import threading\nthreading.Thread(target=threading.Event().wait, daemon=True).start()\n${CALC}`,
  })
  expect(runnable.definition.functions.map(({ entry }) => entry.isolation)).toEqual(['fresh', 'reuse'])
  expect(check('handlers_import')).toMatchObject({
    status: 'pass',
    details: expect.stringMatching(/^a starts a fresh.*thread/),
  })
})

test('a hint at another unit flags the port, and the line shown fixes it', async () => {
  const manifest = AREA.replace('Côté', 'Side in mm')
  const doubted = await load({ 'mecapy.yml': manifest, 'calc.py': CALC })
  expect(doubted.runnable.definition.functions[0].inputs[0].type.suspectedUnit).toBe('mm')
  const { status, message, details } = doubted.check('units_stated')
  expect([status, message]).toEqual([
    'warn',
    expect.stringMatching(/^mecapy.yml:7: area: "side" seems to be in mm/),
  ])

  const fixed = await load({
    'mecapy.yml': manifest.replace(/side: .*/, details.match(/side: .*/)[0]),
    'calc.py': CALC,
  })
  expect(fixed.having('warn')).toEqual([])
  expect(fixed.runnable.definition.functions[0].inputs[0].type).toEqual({
    kind: 'number',
    name: 'Length',
    unit: 'mm',
  })
})

test.each([
  ['', 'skip', 'skip'],
  ['fail_on_error: true', 'skip', 'skip'],
  ['on_deployment: true', 'warn', 'fail'],
  ['on_deployment: true, fail_on_error: true', 'refuse', 'fail'],
])('with { %s } the gate is %s, and a missing test file still loads', async (flags, gate, onDeploy) => {
  const manifest = `${AREA}    testcases: gone.json\nquality: { validation_testcases: { ${flags} } }`
  const { runnable } = await load({ 'mecapy.yml': manifest, 'calc.py': CALC })
  const tested = (occasion) => runnable.test(() => expect.unreachable(), occasion)
  const firstStatus = async (occasion) => (await tested(occasion)).checks[0].status
  expect([(await tested('deploy')).gate, await firstStatus('deploy'), await firstStatus('validate')]).toEqual(
    [gate, onDeploy, 'fail'],
  )
})
