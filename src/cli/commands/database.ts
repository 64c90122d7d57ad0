import type { Command } from 'commander'
import type { Moved } from '../../engine/keeping/database-commands'
import { formatBytes } from '../../model/byte-size'
import { paragraphs, table } from '../layout'
import { printableLine } from '../printable'
import type { Session } from '../session'

async function load() {
  const { readSettings } = await import('../../engine/settings')
  return { settings: readSettings(), ...(await import('../../engine/keeping/database-commands')) }
}

export function addDatabase(program: Command, session: Session): void {
  const database = program.command('database').description('move a home to PostgreSQL, or change its key')
  database
    .command('move')
    .description('copy this home to TOOLCRIB_DATABASE_URL and TOOLCRIB_BLOBS, and leave it as it is')
    .action(async () => {
      const { settings, moveHome } = await load()
      const moved = await session.showing('Moving', moveHome(settings))
      session.terminal.result(moved, () => movedText(moved))
    })
  database
    .command('rotate-key')
    .description('encrypt all secrets anew with the first key of TOOLCRIB_SECRET_KEY=NEW,OLD')
    .action(async () => {
      const { settings, rotateKey } = await load()
      const { keyId, texts } = await rotateKey(settings)
      session.terminal.result(
        { key_id: keyId, changed: texts },
        `All secrets are now encrypted with the key ${keyId}. Other keys can be taken out of TOOLCRIB_SECRET_KEY.`,
      )
    })
}

function movedText({
  home,
  database,
  file_store,
  tables,
  files,
  images,
  lasting_data,
  secrets,
}: Moved): string {
  const rows = Object.values(tables).reduce((total, count) => total + count, 0)
  const copied = Object.entries({ Files: files, Images: images, 'Lasting files': lasting_data })
  return paragraphs(
    printableLine(`Copied ${home} to ${database} and ${file_store}, and read it all back.`),
    table([
      ['Rows', String(rows), ''],
      ...copied.map(([title, { count, bytes }]) => [title, String(count), formatBytes(bytes)]),
      ['Sets of secrets', String(secrets), ''],
    ]),
    'The home is unchanged. Start a server with the same settings and a new TOOLCRIB_HOME.',
  )
}
