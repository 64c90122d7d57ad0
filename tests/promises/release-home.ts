// Stores a home of the current schema for later versions to open. It needs podman and gcc on x86-64 Linux.
import { existsSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { MIGRATIONS } from '../../src/store/migrate'
import { temporaryFolder } from '../support/folders'
import { query } from '../support/keeping'
import { podmanIn } from '../support/podman'
import { startTestServer, type TestServer } from '../support/server'
import { startTeamServer } from '../support/team'
import { fillHome } from './fill-home'
import { fillTeam } from './fill-team'
import { countRows, HOMES, repliesTo } from './stored-home'

const KEPT = ['toolcrib.db', 'blobs', 'images', 'packages', 'toes']

async function whileUp<Server extends TestServer, T>(
  starting: Promise<Server>,
  use: (server: Server) => Promise<T>,
) {
  const server = await starting
  return use(server).finally(server.stop)
}

const archive = join(HOMES, `schema-${MIGRATIONS.length}.tar.gz`)
if (!existsSync(archive)) {
  const folder = temporaryFolder()
  const home = join(folder, 'home')
  const env = podmanIn(temporaryFolder()).env
  const routes = await whileUp(startTestServer({ home, env }), fillHome)
  const team = await whileUp(startTeamServer(['member'], { home }), async (server) => {
    const { token, routes } = await fillTeam(server)
    return { token, replies: await repliesTo(server.users.member.api, routes) }
  })
  const replies = await whileUp(startTestServer({ home, args: ['--no-team'] }), ({ api }) =>
    repliesTo(api, routes),
  )
  query(home, 'vacuum')
  query(home, 'pragma wal_checkpoint(truncate)')
  await Bun.write(
    join(folder, 'testimony.json'),
    JSON.stringify({ rows: countRows(home), replies, team }, null, 1),
  )
  mkdirSync(HOMES, { recursive: true })
  await Bun.$`tar -czf ${archive} --numeric-owner testimony.json ${KEPT.map((name) => `home/${name}`)}`.cwd(
    folder,
  )
}
