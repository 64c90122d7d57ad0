import { createReadStream } from 'node:fs'
import { open } from 'node:fs/promises'
import { Readable, Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { createGunzip } from 'node:zlib'
import type { Command } from 'commander'
import type { Restored, RestorePlan } from '../../api/schemas/keeping'
import { apiPath } from '../../client/api-client'
import { restoreEffects } from '../../client/storage-text'
import { formatBytes } from '../../model/byte-size'
import { confirm } from '../confirm'
import { EXIT, Failure, systemReason } from '../failure'
import { saveReply } from '../keeping/save-reply'
import { localTime } from '../layout'
import { printableLine } from '../printable'
import type { Session } from '../session'

export function addBackup(program: Command, session: Session): void {
  program
    .command('backup')
    .description('write all packages, results and data to one file')
    .argument('<file>', 'where to write it, such as toolcrib.tar.gz')
    .option('--secrets', "include packages' secrets and apps' variables, unencrypted")
    .option('--force', 'replace the file if it exists')
    .action((file: string, options: { secrets?: boolean; force?: boolean }) => backUp(session, file, options))
  program
    .command('restore')
    .description('replace everything with a backup, and keep what was there')
    .argument('<file>', 'a file that "toolcrib backup" wrote')
    .option('--dry-run', 'check the backup and list the effects, and change nothing')
    .option('-y, --yes', 'do not ask')
    .action((file: string, options: { dryRun?: boolean; yes?: boolean }) => restore(session, file, options))
}

/** A stream that the server broke off has no gzip trailer. */
const readsToItsEnd = (path: string): Promise<void> =>
  pipeline(
    createReadStream(path),
    createGunzip(),
    new Writable({ write: (_chunk, _encoding, done) => done() }),
  )

async function backUp(
  session: Session,
  to: string,
  { secrets = false, force }: { secrets?: boolean; force?: boolean },
): Promise<void> {
  const reply = await (await session.api()).send('GET', '/backup', { query: { secrets } })
  const saved = await session.showing(
    'Backing up',
    saveReply(reply, { to, force, mode: 0o600, check: readsToItsEnd }),
  )
  const about = secrets
    ? 'It holds your secrets, unencrypted. Keep it safe.'
    : "Secrets and apps' variables are left out. --secrets includes them."
  session.terminal.result(
    { ...saved, secrets },
    `Wrote ${printableLine(saved.path)} (${formatBytes(saved.size_bytes)}).\n${about}`,
  )
}

async function contentOf(path: string): Promise<ReadableStream> {
  try {
    const file = await open(path)
    if ((await file.stat()).isDirectory()) throw new Error('it is a folder')
    return Readable.toWeb(file.createReadStream()) as unknown as ReadableStream
  } catch (error) {
    throw new Failure(EXIT.wrongCall, `Cannot read ${path}: ${systemReason(error)}.`)
  }
}

async function restore(
  session: Session,
  file: string,
  { dryRun, yes }: { dryRun?: boolean; yes?: boolean },
): Promise<void> {
  const request = { body: await contentOf(file), headers: { 'Content-Type': 'application/gzip' } }
  const api = await session.api()
  const plan = await session.showing('Checking the backup', api.post<RestorePlan>('/restores', request))
  const lines = [`This backup was made at ${localTime(plan.created_at)}.`, ...restoreEffects(plan)]
  const effects = lines.map(printableLine).join('\n')
  try {
    if (dryRun)
      return session.terminal.result({ ...plan, replaced: null }, `${effects}\nNothing was changed.`)
    if (yes) session.terminal.note(effects)
    else await confirm(session, effects, 'Restore it?', 'Nothing was changed.')
    session.takeOverInterrupts()
    const done = await session.showing('Restoring', api.post<Restored>(apiPath`/restores/${plan.id}/apply`))
    session.terminal.result(
      { ...plan, ...done },
      `Restored. What was here before is in ${printableLine(done.replaced)}.`,
    )
  } finally {
    // It is gone already once it has been applied.
    await api.json('DELETE', apiPath`/restores/${plan.id}`).catch(() => {})
  }
}
