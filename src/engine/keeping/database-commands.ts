import { Refusal } from '../../model/refusal'
import { migrate } from '../../store/migrate'
import { PackageTextStore } from '../../store/package-texts'
import { connectPostgres } from '../../store/postgres/connect'
import { SecretKeys } from '../../store/secret-keys'
import type { Settings } from '../settings'

// What an operator does with the database's own URL and key, and so never through a server.

export { type Moved, moveHome } from './move-home'

export async function rotateKey({
  databaseUrl,
  secretKeys,
}: Settings): Promise<{ keyId: string; texts: number }> {
  if (!databaseUrl)
    throw new Refusal(
      'invalid',
      'Only secrets in PostgreSQL have a key, and TOOLCRIB_DATABASE_URL is not set.',
    )
  const database = await connectPostgres(databaseUrl, migrate)
  return new PackageTextStore(database, new SecretKeys(secretKeys))
    .rotateKey()
    .finally(() => database.destroy())
}
