import { messageOf } from '../../model/refusal'
import type { Check } from '../../model/report'
import { agreed } from '../../store/agreements'
import { addressOf } from '../../store/postgres/address'
import { postgresFacts } from '../../store/postgres/catalog'
import type { EngineContext } from '../context'

type Finding = Pick<Check, 'status' | 'message'>

async function check(name: string, look: () => Promise<Finding>): Promise<Check> {
  const finding = await look().catch((error): Finding => ({ status: 'fail', message: messageOf(error) }))
  return { name, ...finding, details: null }
}

/** What lies outside the home. Nothing, on a laptop. */
export function diagnoseStorage({ settings: { databaseUrl }, store }: EngineContext): Promise<Check[]> {
  const { database, blobs } = store

  async function postgres(url: string): Promise<Finding> {
    return {
      status: 'pass',
      message: `PostgreSQL ${(await postgresFacts(database)).version} at ${addressOf(url)}`,
    }
  }
  async function key(): Promise<Finding> {
    const id = (await agreed(database, 'key'))?.id
    if (id) return { status: 'pass', message: `Secrets are encrypted with the key ${id}.` }
    return { status: 'warn', message: 'TOOLCRIB_SECRET_KEY is not set, so no secret or app variable can be.' }
  }
  async function files(): Promise<Finding> {
    using hold = blobs.hold()
    const { sha256 } = await blobs.put([Buffer.from(`doctor ${crypto.randomUUID()}`)], hold)
    await new Response(await blobs.read(sha256)).bytes()
    await blobs.remove(sha256)
    return {
      status: 'pass',
      message: `${(await agreed(database, 'files'))?.address} can be written and read.`,
    }
  }

  return Promise.all([
    ...(databaseUrl ? [check('database', () => postgres(databaseUrl)), check('secret key', key)] : []),
    ...(blobs.isShared ? [check('file store', files)] : []),
  ])
}
