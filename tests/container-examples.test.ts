import { expect, test } from 'bun:test'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { runCli } from './support/cli'
import { describeUnless, importDebian, NO_CONTAINERS, openPodman } from './support/containers'
import { temporaryFolder } from './support/folders'

const EXAMPLES = join(import.meta.dir, '../examples')
const podman = await openPodman()
const home = temporaryFolder()
// One layer for the whole build, as each is a full copy here.
const env = { ...podman.env, BUILDAH_LAYERS: 'false' }

async function toolcrib(...args: string[]) {
  const { code, stdout, stderr } = await runCli([...args, '--json'], { home, env, cwd: EXAMPLES })
  if (code !== 0) throw new Error(`toolcrib ${args.join(' ')} ended with ${code}:\n${stdout}${stderr}`)
  return JSON.parse(stdout)
}

/** Its gate runs the known answers. */
async function expectCleanDeploy(folder: string) {
  const { checks } = (await toolcrib('deploy', folder)).validation_results
  expect(checks.filter(({ status }) => status !== 'pass')).toEqual([])
  expect(checks.map(({ name }) => name)).toContain('test_cases_pass')
}

describeUnless(NO_CONTAINERS, 'on BusyBox', () => {
  test('the template deploys without a warning, and runs as `new` says', async () => {
    const folder = join(temporaryFolder(), 'bar')
    const { stdout } = await runCli(['new', folder, '--template', 'container'])
    expect(stdout).toContain('force="10 kN" diameter="12 mm"')
    await expectCleanDeploy(folder)
    const { result } = await toolcrib('run', folder, 'force=10 kN', 'diameter=12 mm')
    expect(result.stress).toBeCloseTo(10_000 / (36 * Math.PI), 10)
  })

  test("thick-cylinder's radial stress is the pressure at each surface", async () => {
    await expectCleanDeploy('thick-cylinder')
    const out = temporaryFolder()
    const inputs = [
      'inner_diameter=40',
      'outer_diameter=90',
      'inner_pressure=50',
      'outer_pressure=20',
      'points=3',
    ]
    await toolcrib('run', 'thick-cylinder', 'profile', ...inputs, '--out', out)
    const [, bore, , outside] = readFileSync(join(out, 'table.csv'), 'utf8')
      .split('\n')
      .map((row) => row.split(',').map(Number))
    expect([bore[0], outside[0]]).toEqual([20, 45])
    expect(bore[2]).toBeCloseTo(-50, 9)
    expect(outside[2]).toBeCloseTo(-20, 9)
  })
})

const notRoot = process.getuid?.() === 0 ? null : 'debootstrap needs root to make the base image'

describeUnless(NO_CONTAINERS ?? notRoot, 'on Debian', () => {
  /** F L³ / (3 E I) of a steel rectangle, in N and mm. */
  const bending = (force: number, span: number, width: number, height: number) =>
    (force * span ** 3) / (3 * 210_000 * ((width * height ** 3) / 12))

  test("CalculiX's cantilever agrees with beam theory, alone and after a Python function", async () => {
    await importDebian(podman, 'docker.io/library/debian:bookworm-slim')
    await expectCleanDeploy('cantilever-fe')
    const out = temporaryFolder()
    const inputs = ['span=0.8 m', 'width=20 mm', 'height=30 mm', 'force=250 N']
    const { result, job_id } = await toolcrib('run', 'cantilever-fe', ...inputs, '--out', out)
    expect(Math.abs(result.deflection / bending(250, 800, 20, 30) - 1)).toBeLessThan(0.01)
    expect(readFileSync(join(out, 'results.frd'), 'utf8')).toMatch(/DISP.*STRESS/s)
    expect((await toolcrib('show', job_id)).progress).toEqual({ step: 3, total: 3, message: 'Done' })

    await toolcrib('deploy', 'beams')
    const run = await toolcrib('workflow', 'run', 'cantilever-fe/bracket.workflow.yml', 'load=12 kN')
    // Each bracket bears half of the load.
    expect(Math.abs(run.terminal_outputs.bracket.deflection / bending(6000, 500, 30, 50) - 1)).toBeLessThan(
      0.01,
    )
  }, 600_000)
})
