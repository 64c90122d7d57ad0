import { mkdtempSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { version } from '../../../package.json'
import { chunksOf } from '../../store/blobs'
import { EVERY_BLOB } from '../../store/keeping/blob-holds'
import { namedBlobs } from '../../store/keeping/mentions'
import { snapshotSqlite } from '../../store/keeping/snapshot'
import { DATABASE_FILE } from '../../store/keeping/swap-home'
import { MIGRATIONS } from '../../store/migrate'
import { now } from '../../store/schema'
import type { EngineContext } from '../context'
import { refuseUnlessAllInHome } from './all-in-home'
import { type Entry, textEntry, writeArchive } from './archive'
import { BACKUP_FORMAT, type BackupHeader, HEADER_FILE } from './backup-header'
import { fileEntry, lastingFiles } from './lasting-files'

/** The whole home as a stream, while work goes on. */
export async function backUp(context: EngineContext, secrets: boolean): Promise<ReadableStream> {
  refuseUnlessAllInHome(context.settings, 'backup')
  const entries = entriesOf(context, secrets)
  // It comes after the snapshot, whose fault can then be told in words rather than by a stream that breaks off.
  const first = await entries.next()
  async function* all(): AsyncGenerator<Entry> {
    await using rest = entries
    if (!first.done) yield first.value
    yield* rest
  }
  return writeArchive(all(), context.onFault)
}

async function* entriesOf(context: EngineContext, secrets: boolean): AsyncGenerator<Entry> {
  const { store, settings } = context
  // From before the snapshot, so that a prune meanwhile takes nothing that it names.
  using hold = store.blobs.hold()
  await hold.add(EVERY_BLOB)
  const scratch = mkdtempSync(join(store.presence.scratch, 'backup-'))
  try {
    const header: BackupHeader = {
      format: BACKUP_FORMAT,
      schema: MIGRATIONS.length,
      toolcrib: version,
      created_at: now(),
      secrets,
    }
    const snapshot = join(scratch, DATABASE_FILE)
    await snapshotSqlite(join(settings.home, DATABASE_FILE), snapshot)
    yield textEntry(HEADER_FILE, JSON.stringify(header, null, 2))
    const stored = { images: await store.images.list(), blobs: await store.blobs.list() }
    const hashes = new Set([...stored.images, ...stored.blobs].map(({ sha256 }) => sha256))
    const named = await namedBlobs({ path: snapshot }, store.blobs, hashes)
    yield* lastingFiles(settings.home, scratch, secrets)
    yield fileEntry(DATABASE_FILE, snapshot)
    for (const kind of ['images', 'blobs'] as const) {
      for (const { sha256, size } of stored[kind]) {
        if (!named.has(sha256)) continue
        const name = `${kind}/${sha256.slice(0, 2)}/${sha256}`
        yield { name, type: 'file', mode: 0o644, size, content: chunksOf(store[kind], sha256) }
      }
    }
  } finally {
    await rm(scratch, { recursive: true, force: true })
  }
}
