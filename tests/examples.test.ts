import { describe, expect, test } from 'bun:test'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { runCli } from './support/cli'
import { temporaryFolder } from './support/folders'

const EXAMPLES = join(import.meta.dir, '../examples')
const home = temporaryFolder()

async function toolcrib(...args: string[]) {
  const { code, stdout, stderr } = await runCli([...args, '--json'], { home, cwd: EXAMPLES })
  if (code !== 0) throw new Error(`toolcrib ${args.join(' ')} ended with ${code}:\n${stdout}${stderr}`)
  return JSON.parse(stdout)
}

/** container-examples.test.ts validates these. */
const needsEngine = (name: string) => Bun.file(join(EXAMPLES, name, 'Dockerfile')).size > 0

const resultOf = async (...args: string[]) => (await toolcrib('run', ...args)).result

test.each(
  readdirSync(EXAMPLES).filter((name) => !name.startsWith('.') && name !== 'workflows' && !needsEngine(name)),
)('%s validates without a warning', async (name) => {
  const { overall, checks } = await toolcrib('validate', name)
  expect(checks.filter((check) => check.status === 'warn' || check.status === 'fail')).toEqual([])
  expect(checks.find((check) => /test_?cases|fixtures|app_starts/.test(check.name)).status).toBe('pass')
  expect(overall).toBe('pass')
})

test('a diameter and a force are enough for the stress in a bolt', async () => {
  const { stress, pitch } = await resultOf('bolted-joint', 'tension', 'diameter=10 mm', 'force=10 kN')
  expect([stress.toFixed(1), pitch]).toEqual(['172.4', 1.5])
})

test('the properties of a section feed a beam', async () => {
  const section = await resultOf('beams', 'rectangle', 'width=60 mm', 'height=100 mm')
  const wired = ['second_moment', 'section_modulus'].map((port) => `${port}=${section[port]}`)
  const { stress } = await resultOf('beams', 'bending', 'span=2 m', 'point_load=10 kN', ...wired)
  // 3 P L / (2 b h²)
  expect(stress / 1e6).toBeCloseTo(50, 9)
})

describe('load-spectrum', () => {
  // One swing up and down: two half cycles with a range of 1250.5 MPa.
  const rows = 'time;stress [N/mm²]\r\n0;0\r\n0,5;1.250,5\r\n1;0\r\n'

  test.each([
    ['UTF-8 with a mark and a title', Buffer.from(`\uFEFFStress\r\n\r\n${rows}`)],
    ['UTF-16 with tabs', Buffer.from(rows.replaceAll(';', '\t'), 'utf16le')],
  ])('writes the cycles of a file in %s', async (_form, content) => {
    const folder = temporaryFolder({ 'history.csv': content })
    await toolcrib('run', 'load-spectrum', `history=@${folder}/history.csv`, '--out', folder)
    const lines = readFileSync(join(folder, 'cycles.csv'), 'utf8').trim().split('\r\n')
    expect(lines.map((line) => line.split(',').slice(0, 3))).toEqual([
      ['range [MPa]', 'mean [MPa]', 'count'],
      ['1250.5', '625.25', '0.5'],
      ['1250.5', '625.25', '0.5'],
    ])
  })
})
