import { afterAll, beforeAll, describe, expect, test } from 'bun:test'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { cliWith, kit, UUID } from './cli.test-support'
import { eventually } from './support/eventually'
import { temporaryFolder } from './support/folders'
import { startTestServer, type TestServer } from './support/server'

const EXAMPLES = join(import.meta.dir, '../examples')
const SHAFT = join(EXAMPLES, 'workflows/shaft-check.yml')
const BRACKET = join(EXAMPLES, 'workflows/bracket-bolts.yml')

const PRESS = `workflow: press
inputs:
  force: { type: Force, unit: kN }
nodes:
  plate:
    function: kit/stress
    with: { force: inputs.force }
    constants: { area: 100 mm² }
`

const home = temporaryFolder()
const cwd = temporaryFolder({
  'press.yml': PRESS,
  'wrong.yml': PRESS.replace('Force, unit: kN', 'Length'),
  'loose.yml': PRESS.replace('Force, unit: kN', 'Float'),
  'zero.yml': PRESS.replace('100 mm²', '0'),
  'mangled.yml': 'nodes: [',
  'note.txt': 'tighten',
  'shout.yml': `workflow: shout
inputs: { text: "File[txt]" }
nodes:
  once: { function: kit/shout, with: { source: inputs.text } }
  twice: { function: kit/shout, with: { source: once.loud } }
`,
  'slow.yml': 'workflow: slow\nnodes: { nap: { function: naps/nap } }',
})
const naps = temporaryFolder({
  'mecapy.yml': `version: "1"
package: { name: naps, version: 1.0.0 }
runtime: { kind: python }
functions: { nap: { handler: "naps:nap", inputs: {}, outputs: { slept: { type: Boolean } } } }
`,
  'naps.py': 'import time\ndef nap():\n    time.sleep(100)\n',
})
const cli = cliWith({ home, cwd })
const json = (...args) => cli.json(['workflow', ...args])
const run = (...args) => cli.run(['workflow', ...args])
const near = (value) => expect.closeTo(value, 8)

beforeAll(async () => {
  const examples = ['beams', 'bolted-joint', 'shaft-fatigue'].map((name) => join(EXAMPLES, name))
  for (const folder of [temporaryFolder(kit('kit')), naps, ...examples]) await cli.json(['deploy', folder])
})

describe('the examples', () => {
  test('shaft-check agrees with the closed form', async () => {
    const torque = 20_000 / ((2 * Math.PI * 1000) / 60)
    const shear = (16 * torque) / (Math.PI * 0.0254 ** 3) / 1e6
    const bending = (32 * ((2000 * 0.4) / 4)) / (Math.PI * 0.0254 ** 3) / 1e6
    const ended = await json('run', SHAFT, 'power=20', 'speed=1000 rpm', 'diameter=1 in')
    expect(ended.terminal_outputs).toEqual({
      stress: {
        shear_stress: near(shear),
        bending_stress: near(bending),
        von_mises: near(Math.sqrt(bending ** 2 + 3 * shear ** 2)),
      },
    })
  })

  // An M10 of class 8.8 bears 640 MPa × 58 mm² / 1.5 = 24.7 kN.
  test.each([
    ['24 kN', 10, 1.5],
    ['25 kN', 12, 1.75],
  ])('bracket-bolts for a proof force of %s takes M%d', async (force, diameter, pitch) => {
    const area = (Math.PI / 4) * (diameter - 0.9382 * pitch) ** 2
    const worst = [40_000 / 4, (Math.sqrt(3) * 12_000) / 4, 20_000 / 4 + 2000 / (4 * 0.05)]
    const { terminal_outputs } = await json('run', BRACKET, `proof_force=${force}`)
    expect(terminal_outputs.bolts.safety_factor).toEqual(worst.map((load) => near((640 * area) / load)))
  })

  test('have no warning', async () => {
    for (const file of [SHAFT, BRACKET])
      expect(await json('validate', file)).toMatchObject({ valid: true, warnings: [] })
  })
})

test('a file runs without being saved', async () => {
  expect(await run('run', 'press.yml', 'force=12')).toMatchObject({
    code: 0,
    stdout: 'plate.stress  120 MPa\n',
  })
  expect((await json('list')).workflows.map(({ slug }) => slug)).not.toContain('press')
})

test('an invalid file gets its report and exit 1, and a wrong call exit 2', async () => {
  const { code, stdout } = await run('validate', 'wrong.yml')
  expect(code).toBe(1)
  expect(stdout).toContain('wrong.yml:7: force.value → plate.force: Length does not connect to Force.')
  for (const command of ['validate', 'import', 'run']) {
    expect((await cli.json(['workflow', command, 'mangled.yml'], 1)).malformed).toHaveLength(1)
  }
  const missing = await cli.json(['workflow', 'run', 'press.yml'], 2)
  expect(missing.detail.missing_required_inputs).toEqual(['force'])
  expect(await run('run', 'nowhere.yml')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('nowhere.yml'),
  })
})

describe('against a server', () => {
  let server: TestServer
  beforeAll(async () => {
    server = await startTestServer({ home })
  })
  afterAll(() => server.stop())

  test('a warning stands beside the result', async () => {
    const { stdout, stderr } = await run('run', 'loose.yml', 'force=12000')
    expect(stdout).toContain('120 MPa')
    expect(stderr).toContain('loose.yml:7: force.value → plate.force: The source has no unit')
  })

  test('import, export and import again give one version', async () => {
    expect(await json('import', 'press.yml')).toMatchObject({ valid: true, version: { version: 1 } })
    const { stdout } = await run('export', 'press')
    expect(stdout).toContain('function: kit@1.0.0/stress')
    const again = await cli.json(['workflow', 'import', '-'], 0, { stdin: stdout })
    expect(again).toMatchObject({ unchanged: true, version: { version: 1 } })
    expect((await json('validate', 'press')).valid).toBe(true)
    const ended = await json('run', 'press@1', 'force=500 N')
    expect(ended.terminal_outputs).toEqual({ plate: { stress: near(5e6) } })
    expect((await json('runs', 'press')).runs.map(({ id }) => id)).toEqual([ended.id])
  })

  test('files go in with @ and come out with --out', async () => {
    expect((await run('run', 'shout.yml', 'text=@note.txt', '--out', 'saved')).code).toBe(0)
    expect(readFileSync(join(cwd, 'saved/twice/loud.txt'), 'utf8')).toBe('TIGHTEN')
  })

  test('a failed run names its node, and can be shown and resumed', async () => {
    const { code, stderr } = await run('run', 'zero.yml', 'force=1')
    expect(code).toBe(1)
    expect(stderr).toContain('plate: ZeroDivisionError')
    const [id] = UUID.exec(stderr.slice(stderr.indexOf('Run ')))
    expect((await run('show', id)).stdout).toMatch(/plate +failed/)
    expect(await cli.json(['workflow', 'resume', id], 1)).toMatchObject({
      status: 'failed',
      resumed_from: id,
    })
  })

  test.each([
    ['cancel', 1, (_, id) => json('cancel', id)],
    ['Ctrl+C', 130, (child) => child.kill('SIGINT')],
  ])('%s stops a run', async (_, code, stop) => {
    const { child, ended } = cli.start(['workflow', 'run', 'slow.yml', '--json'])
    const { id } = await eventually(async () => (await json('runs', '--status', 'running')).runs[0])
    await stop(child, id)
    const result = await ended
    expect([result.code, JSON.parse(result.stdout).status]).toEqual([code, 'cancelled'])
  })
})
