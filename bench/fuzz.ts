import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { noneOf, type Outcome } from './support/table'

const PROJECT = join(import.meta.dir, '..')
const WITH_PARSERS = [
  'src/model',
  'src/formats',
  'src/tables',
  'src/sources',
  'src/engine/sweeps',
  'tests/fuzz',
]
const HOUR_MS = 3_600_000

/** Runs the suite's property tests for longer, with another seed, and gives those that fail. */
async function runProperties(files: string[], env: Record<string, string>): Promise<string[]> {
  const flags = [`--timeout=${HOUR_MS}`, `--preload=${join(import.meta.dir, 'fuzz/more-runs.ts')}`]
  const child = Bun.spawn([process.execPath, 'test', ...flags, ...files.map((file) => `./${file}`)], {
    cwd: PROJECT,
    env: { ...process.env, ...env },
    stdout: 'ignore',
    stderr: 'pipe',
    timeout: HOUR_MS,
  })
  const output = await new Response(child.stderr).text()
  if ((await child.exited) === 0) return []
  console.error(output.replace(/^\(pass\).*\n/gm, ''))
  return [...new Set(output.match(/(?<=^\(fail\) ).*/gm) ?? ['The tests hung, or ended early.'])]
}

/** FUZZ_FACTOR and FUZZ_SEED give another length and other inputs. */
export async function fuzz(): Promise<Outcome> {
  const { FUZZ_FACTOR = '50', FUZZ_SEED = '100' } = process.env
  const files = WITH_PARSERS.flatMap((folder) => [
    ...new Bun.Glob(`${folder}/**/*.test.ts`).scanSync(PROJECT),
  ]).filter((file) => readFileSync(join(PROJECT, file), 'utf8').includes('fc.assert'))
  // With no file named, `bun test` would run them all.
  if (files.length === 0) throw new Error('No property tests were found.')
  const failed = await runProperties(files, { FUZZ_FACTOR, FUZZ_SEED })
  const slow = (await Bun.$`${process.execPath} tests/fuzz/growth.ts`.cwd(PROJECT).text()).match(/.+/g) ?? []
  return {
    title: `Fuzzing our parsers: the properties of ${files.length} test files`,
    rows: [
      noneOf('Crashes, and wrong answers', failed.length),
      noneOf('Inputs whose time outgrows their size', slow.length),
    ],
    notes: [`Seed ${FUZZ_SEED}, with ${FUZZ_FACTOR} times the runs of the suite.`, ...failed, ...slow],
  }
}
