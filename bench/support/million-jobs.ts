import { Database as Sqlite } from 'bun:sqlite'
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { MIGRATIONS } from '../../src/store/migrate'
import { request } from './http'
import { prepareToolcrib, startToolcrib } from './toolcrib'

export const JOBS = 1_000_000
const FOLDER = join(import.meta.dir, '../../.cache/bench/history')
const FIRST_DAY = Date.UTC(2025, 0, 1)
const MINUTES_APART = 0.5

// Job n, from 0, is made so that the benchmark can work out each total by itself.
export const EVERY = { reused: 2, file: 20, failed: 50, starred: 1000, diameter: 17 }
export const forceOf = (n: number): number => 10_000 + n

/** A home with a million ended jobs, written straight to its database and indexed. It is kept for the next time. */
export async function homeWithMillionJobs(): Promise<string> {
  const stamp = join(FOLDER, `filled-${Bun.hash(JSON.stringify([MIGRATIONS, JOBS, EVERY]))}`)
  if (existsSync(stamp)) return FOLDER
  rmSync(FOLDER, { recursive: true, force: true })
  mkdirSync(FOLDER, { recursive: true })
  {
    await using server = await startToolcrib(FOLDER)
    await prepareToolcrib(server)
  }
  fill(join(FOLDER, 'toolcrib.db'))
  console.error(`Indexing ${JOBS} jobs, once, in ${FOLDER}.`)
  await using server = await startToolcrib(FOLDER)
  // The reply waits for the index, which may take longer than a request may.
  for (let tries = 1; !(await request(`${server.url}/api/history?limit=1`).catch(() => null)); tries++) {
    if (tries === 10) throw new Error('The server did not index the jobs.')
  }
  writeFileSync(stamp, '')
  return FOLDER
}

function fill(path: string): void {
  using sqlite = new Sqlite(path)
  const seconds = `${FIRST_DAY / 1000} + n * ${MINUTES_APART * 60}`
  const failed = `n % ${EVERY.failed} = 1`
  const file = `json_object('filename', 'plot-' || n || '.png', 'size', 1, 'sha256', printf('%064d', 0))`
  sqlite.run(`
    with recursive numbers (n) as (select 0 union all select n + 1 from numbers where n < ${JOBS - 1}),
    timed as (select n, printf('%012x', cast((${seconds}) * 1000 as integer)) as hex,
      strftime('%Y-%m-%dT%H:%M:%fZ', ${seconds}, 'unixepoch') as at from numbers)
    insert into jobs (id, package_id, version_id, function_name, owner, status, worker, attempts, cancel_requested,
      created_at, started_at, completed_at, run, error, kept_files, outputs, given_inputs)
    select printf('%s-%s-7000-8000-%012d', substr(hex, 1, 8), substr(hex, 9), n), v.package_id, v.id,
      iif(n % ${EVERY.reused} = 0, 'reused', 'forked'), 'local', iif(${failed}, 'failed', 'completed'), 'bench', 1, 0,
      at, at, at, '{"durationMs":1,"memoryUsedMb":9,"interpreter":"Python","sandboxed":true}',
      iif(${failed}, '{"error":"float division by zero","type":"ZeroDivisionError","traceback":null}', null),
      iif(n % ${EVERY.file} = 0, json_object('outputs', json_object(), 'artifacts', json_object('plot.png', ${file})), null),
      iif(${failed}, null, json_object('stress', n * 1.5)),
      json_object('diameter', (8 + n % ${EVERY.diameter}) || ' mm', 'pitch', '1.5 mm', 'force', (${forceOf(0)} + n) || ' N')
    from timed cross join (select * from versions where package_id = (select id from packages where name = 'bench-bolt')) v`)
  sqlite.run(`
    insert into annotations (subject_id, file, kind, owner, is_starred, label, tags)
    select id, '', 'job', 'local', 1, '"Checked flange"', '["pump"]' from jobs
    where cast(substr(id, 25) as integer) % ${EVERY.starred} = 0`)
}
