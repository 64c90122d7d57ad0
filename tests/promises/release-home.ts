// Stores a home of the current schema for later versions to open. It needs podman and gcc on x86-64 Linux.
import { existsSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { MIGRATIONS } from '../../src/store/migrate'
import { temporaryFolder } from '../support/folders'
import { query } from '../support/keeping'
import { podmanIn } from '../support/podman'
import { startTestServer } from '../support/server'
import { fillHome } from './fill-home'
import { countRows, HOMES, replyTo, type Testimony } from './stored-home'

const KEPT = ['toolcrib.db', 'blobs', 'images', 'packages', 'toes']

const archive = join(HOMES, `schema-${MIGRATIONS.length}.tar.gz`)
if (!existsSync(archive)) {
  const folder = temporaryFolder()
  const home = join(folder, 'home')
  const server = await startTestServer({ home, env: podmanIn(temporaryFolder()).env })
  const replies: Testimony['replies'] = {}
  try {
    for (const route of await fillHome(server)) replies[route] = await replyTo(server.api, route)
  } finally {
    await server.stop()
  }
  query(home, 'vacuum')
  query(home, 'pragma wal_checkpoint(truncate)')
  await Bun.write(join(folder, 'testimony.json'), JSON.stringify({ rows: countRows(home), replies }, null, 1))
  mkdirSync(HOMES, { recursive: true })
  await Bun.$`tar -czf ${archive} --numeric-owner testimony.json ${KEPT.map((name) => `home/${name}`)}`.cwd(
    folder,
  )
}
