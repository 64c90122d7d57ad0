import type { TestPostgres } from './postgres'

// TEST_DATABASE=postgres runs the end-to-end tests on PostgreSQL: each home gets a database of its own.

export const ON_POSTGRES = process.env.TEST_DATABASE === 'postgres'

const urls = new Map<string, string>()
let postgres: TestPostgres | undefined

/** Gives the way to stop it. */
export async function startTestDatabase(): Promise<() => Promise<void>> {
  if (ON_POSTGRES) postgres = await (await import('./postgres')).startPostgres({ max_connections: 400 })
  return async () => postgres?.close()
}

export function databaseVariablesFor(home: string): Record<string, string> {
  if (!postgres) return {}
  return {
    TOOLCRIB_DATABASE_URL: urls.getOrInsertComputed(home, postgres.freshDatabaseNow),
    TOOLCRIB_SECRET_KEY: 'a-key-for-tests-with-32-characters',
  }
}
