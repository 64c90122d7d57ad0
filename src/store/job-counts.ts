import type { Database } from './schema'

export async function countUnfinished(database: Database): Promise<{ pending: number; running: number }> {
  async function count(status: 'pending' | 'running'): Promise<number> {
    const jobs = database.selectFrom('jobs').where('completed_at', 'is', null).where('status', '=', status)
    return Number((await jobs.select(({ fn }) => fn.countAll().as('total')).executeTakeFirstOrThrow()).total)
  }
  return { pending: await count('pending'), running: await count('running') }
}

export async function newestJobOf(database: Database, packageId: string): Promise<string | undefined> {
  const jobs = database.selectFrom('jobs').select('id').where('package_id', '=', packageId)
  return (await jobs.orderBy('id', 'desc').limit(1).executeTakeFirst())?.id
}
