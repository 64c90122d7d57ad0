import { sql } from 'kysely'
import { countOf } from '../page-of'
import type { Database } from '../schema'
import { isUnmarked, unspared } from './spared'

export const BATCH = 200
const PAGE = 2000

export interface Age {
  /** What ended before this is old. */
  before: string
  packageId?: string
}

/** Lets the server answer others between two batches. */
export const breathe = (): Promise<void> => Bun.sleep(1)

export function* batchesOf<T>(items: T[]): Generator<T[]> {
  for (let start = 0; start < items.length; start += BATCH) yield items.slice(start, start + BATCH)
}

interface Whole {
  id: string
  isMarked: boolean
}

/** The old wholes of a table, newest first. `upTo` is the greatest id to consider. */
async function oldIn(
  database: Database,
  table: 'jobs' | 'workflow_runs' | 'sweeps',
  { before, packageId }: Age,
  upTo = 'g',
): Promise<Whole[]> {
  const isWhole = table === 'sweeps' ? sql`1 = 1` : sql`parent_id is null`
  const found: Whole[] = []
  // Each page reads a bounded number of rows, however few of them are old.
  for (let bound = sql`id <= ${upTo}`; ; await breathe()) {
    const { rows } = await sql<{ id: string; is_old: number; is_marked: number }>`
      select id, case when ${isWhole} and completed_at < ${before} then 1 else 0 end as is_old,
        case when ${isUnmarked(table)} then 0 else 1 end as is_marked
      from ${sql.table(table)} where ${bound} ${packageId ? sql`and package_id = ${packageId}` : sql``}
      order by id desc limit ${PAGE}`.execute(database)
    for (const { id, is_old, is_marked } of rows) if (is_old) found.push({ id, isMarked: is_marked === 1 })
    if (rows.length < PAGE) return found
    bound = sql`id < ${rows.at(-1)?.id}`
  }
}

export interface OldWork {
  /** Those that were sent by themselves. */
  jobs: string[]
  runs: string[]
  sweeps: string[]
  /** How many are as old, and stay. */
  spared: number
}

/** Workflow runs belong to no one package, so a package's old work is its jobs and sweeps. */
export async function findOldWork(database: Database, age: Age): Promise<OldWork> {
  const jobs = await oldIn(database, 'jobs', age)
  const runs = age.packageId ? [] : await oldIn(database, 'workflow_runs', age)
  const sweeps = await oldIn(database, 'sweeps', age)
  const going = new Set(await unspared(database, unmarked([...runs, ...sweeps])))
  const work = {
    jobs: unmarked(jobs),
    runs: unmarked(runs).filter((id) => going.has(id)),
    sweeps: unmarked(sweeps).filter((id) => going.has(id)),
  }
  return { ...work, spared: jobs.length + runs.length + sweeps.length - work.jobs.length - going.size }
}

const unmarked = (wholes: Whole[]): string[] => wholes.flatMap(({ id, isMarked }) => (isMarked ? [] : id))

/** The old jobs of a package that were sent by themselves, other than the newest `kept` of all those. */
export async function findSurplusJobs(
  database: Database,
  age: Required<Age>,
  kept: number,
): Promise<string[]> {
  const first = await database
    .selectFrom('jobs')
    .select('id')
    .where('package_id', '=', age.packageId)
    .where('parent_id', 'is', null)
    .orderBy('id', 'desc')
    .limit(1)
    .offset(Math.min(Math.ceil(kept), 2 ** 31))
    .executeTakeFirst()
  return first ? unmarked(await oldIn(database, 'jobs', age, first.id)) : []
}

/** The runs within these runs and sweeps, at any depth, and how many jobs they all have. */
export async function findParts(
  database: Database,
  wholes: string[],
): Promise<{ runs: string[]; jobs: number }> {
  const parents = [...wholes]
  let jobs = 0
  for (let done = 0; done < parents.length; await breathe()) {
    const batch = parents.slice(done, done + BATCH)
    done += batch.length
    const runs = database.selectFrom('workflow_runs').select('id').where('parent_id', 'in', batch)
    for (const { id } of await runs.execute()) parents.push(id)
    jobs += await countOf(database.selectFrom('jobs').where('parent_id', 'in', batch))
  }
  return { runs: parents.slice(wholes.length), jobs }
}
