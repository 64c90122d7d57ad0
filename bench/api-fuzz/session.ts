// One server and Schemathesis against it. ../api-fuzz.ts runs this where there is no network.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { startPostgres } from '../../tests/support/postgres'
import { startTestServer } from '../../tests/support/server'
import { signInCookie, startTeamServer } from '../../tests/support/team'
import { LEFT_OUT, REMOVING, type Tally } from './plan'
import { seed } from './seed'

interface RunReport {
  failures: { title: string; operations: string[] }[]
  errors: { title: string }[]
}

const [mode, python, reports] = process.argv.slice(2) as [string, string, string]
const { FUZZ_RUNS = '50', FUZZ_SEED = '1', FUZZ_ONLY = '' } = process.env
for (const name of Object.keys(process.env)) if (/^TOOLCRIB_|_proxy$/i.test(name)) delete process.env[name]

const postgres = mode === 'team' ? await startPostgres() : null
const env = { TOOLCRIB_CONTAINER_ENGINE: 'off', UV_OFFLINE: '1' }
const team =
  postgres &&
  (await startTeamServer(['colleague'], {
    env: {
      ...env,
      TOOLCRIB_DATABASE_URL: await postgres.freshDatabase(),
      TOOLCRIB_SECRET_KEY: crypto.randomUUID(),
    },
  }))
const server = team ?? (await startTestServer({ env }))
const samples = await seed(team?.users.admin.api ?? server.api)
if (team) {
  samples.push({ pattern: '', headers: { Authorization: `Bearer ${team.users.admin.token}` } })
  // A token may not make tokens.
  const headers = { Authorization: '', Cookie: await signInCookie(team.url, 'admin'), Origin: team.url }
  samples.push({ pattern: 'POST /api/tokens', headers })
}
writeFileSync(join(reports, 'samples.json'), JSON.stringify(samples))

/** Gives the failures. */
async function runPass(name: string, condition: string): Promise<string[]> {
  const report = join(reports, `${name}.json`)
  const leftOut = LEFT_OUT.map(({ pattern }) => pattern).join('|')
  const options = {
    phases: 'coverage,fuzzing',
    'max-examples': FUZZ_RUNS,
    seed: FUZZ_SEED,
    'include-name-regex': `^${condition}(?!.*(${leftOut}))(?=.*(${FUZZ_ONLY}))`,
    'request-timeout': 120,
    'max-redirects': 0,
    'suppress-health-check': 'all',
    'report-json-path': report,
    'output-sanitize': false,
    warnings: 'off',
  }
  const flags = Object.entries(options).map(([flag, value]) => `--${flag}=${value}`)
  const settings = `--config-file=${join(import.meta.dir, 'schemathesis.toml')}`
  const command = [python, '-m', 'schemathesis.cli', settings, 'run', `${server.url}/api/openapi.json`]
  await Bun.spawn([...command, ...flags, '--no-shrink', '--continue-on-failure'], {
    cwd: reports,
    env: { ...process.env, SCHEMATHESIS_HOOKS: join(import.meta.dir, 'hooks.py') },
    stdout: Bun.file(join(reports, `${name}.txt`)),
  }).exited
  const { failures, errors }: RunReport = JSON.parse(readFileSync(report, 'utf8'))
  return [
    ...failures.flatMap(({ title, operations }) => operations.map((operation) => `${title}: ${operation}`)),
    ...errors.map(({ title }) => title),
  ]
}

const failures = [
  ...(await runPass('keeping', `(?!.*(${REMOVING}))`)),
  ...(await runPass('removing', `(?=.*(${REMOVING}))`)),
]
writeFileSync(join(reports, 'server.txt'), server.output())
await server.stop()
await postgres?.close()

const lines = readFileSync(join(reports, 'replies.jsonl'), 'utf8').trimEnd().split('\n')
const replies = lines.map((line): { operation: string; status: number } => JSON.parse(line))
const countOperations = (some: typeof replies): number => new Set(some.map((each) => each.operation)).size
const tally: Tally = {
  operations: countOperations(replies),
  succeeded: countOperations(replies.filter(({ status }) => status < 300)),
  requests: replies.length,
  failures,
}
writeFileSync(join(reports, 'tally.json'), JSON.stringify(tally))
