import { lstatSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import type { ImportReply } from '../../api/schemas/imports'
import { ApiError } from '../../client/api-client'
import { readSettings } from '../../engine/settings'
import type { ImportOptions, Question } from '../../model/imports'
import { counted } from '../../model/wording'
import { unpackZip } from '../../sources/zip'
import { EXIT, Failure, systemReason } from '../failure'
import { paragraphs } from '../layout'
import { printableLine } from '../printable'
import { reportText } from '../report-text'
import type { Session } from '../session'
import { ask } from './ask'
import { type Sender, type SourceFlags, senderFor } from './send-source'

export interface ImportFlags extends SourceFlags, Omit<ImportOptions, 'requirements'> {
  out?: string
  with?: string[]
}

export async function runImport(
  session: Session,
  source: string | undefined,
  flags: ImportFlags,
): Promise<void> {
  const { out, command, ref, env, with: requirements, ...options } = flags
  if (out !== undefined) requireFree(out)
  const sender = await senderFor(source, { command, ref, env })
  const { zip, ...reply } = await convert(session, sender, { ...options, requirements })
  const folder = out ?? reply.name
  await unpack(Buffer.from(zip, 'base64'), folder)
  const offer = reply.functions.length > 0 ? `: ${reply.functions.join(', ')}` : ''
  session.terminal.result({ ...reply, path: resolve(folder) }, () =>
    paragraphs(
      reportText(reply.report),
      reply.notes.map((note) => printableLine(`Note: ${note}`)).join('\n'),
      printableLine(
        `Imported ${reply.name} into ${folder}, with ${counted(reply.functions.length, 'function')}${offer}.`,
      ),
    ),
  )
}

async function convert(session: Session, sender: Sender, options: ImportOptions): Promise<ImportReply> {
  const { route, request } = sender(options)
  try {
    const api = await session.api()
    return await session.showing('Importing', api.post(route, { ...request, onLog: session.showLog }))
  } catch (error) {
    if (!(error instanceof ApiError) || !error.detail.question) throw error
    const answer = await ask(session.terminal, error.detail.question as Question, error.detail)
    return convert(session, sender, { ...options, ...answer })
  }
}

/** An empty folder holds nothing to lose. */
function requireFree(folder: string): void {
  const stats = lstatSync(resolve(folder), { throwIfNoEntry: false })
  if (!stats || (stats.isDirectory() && readdirSync(resolve(folder)).length === 0)) return
  throw new Failure(EXIT.wrongCall, `"${folder}" already exists, and is left as it is. Give another --out.`)
}

/** The folder appears whole or not at all. */
async function unpack(zip: Uint8Array, folder: string): Promise<void> {
  requireFree(folder)
  const target = resolve(folder)
  let staging: string | undefined
  try {
    // A folder that is there stays the same one: a shell may stand in it.
    const exists = lstatSync(target, { throwIfNoEntry: false }) !== undefined
    mkdirSync(dirname(target), { recursive: true })
    staging = mkdtempSync(join(exists ? target : dirname(target), '.toolcrib-'))
    const [archive, unpacked] = [join(staging, 'package.zip'), join(staging, 'package')]
    writeFileSync(archive, zip)
    await unpackZip(archive, unpacked, readSettings().limits)
    if (exists) for (const name of readdirSync(unpacked)) renameSync(join(unpacked, name), join(target, name))
    else renameSync(unpacked, target)
  } catch (error) {
    throw new Failure(EXIT.wrongCall, `Cannot write ${folder}: ${systemReason(error)}.`)
  } finally {
    if (staging) rmSync(staging, { recursive: true, force: true })
  }
}
