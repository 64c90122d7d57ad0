import { lstatSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { safeName } from '../../model/exports/file-names'
import { filenameIn } from '../../model/filename-parameter'
import { EXIT, Failure, systemReason } from '../failure'
import { type Replacing, replaceFile } from '../write-whole'

interface Saving extends Replacing {
  /** A file, or a folder in which the reply's own name is used. */
  to: string
  force?: boolean
}

function statedName({ headers }: Response): string {
  const name = filenameIn(headers) ?? 'export'
  return /^\.|[/\\\p{Cc}]/u.test(name) ? safeName(name) : name
}

/** Streams a download to a file that appears whole or not at all. */
export async function saveReply(
  reply: Response,
  { to, force, ...replacing }: Saving,
): Promise<{ path: string; size_bytes: number }> {
  const isFolder = to.endsWith('/') || statSync(to, { throwIfNoEntry: false })?.isDirectory()
  const path = resolve(isFolder ? join(to, statedName(reply)) : to)
  if (!force && lstatSync(path, { throwIfNoEntry: false })) {
    await reply.body?.cancel()
    throw new Failure(EXIT.wrongCall, `${path} exists. Choose another name, or add --force to replace it.`)
  }
  try {
    await replaceFile(path, reply.body ?? '', replacing)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall)
      throw new Failure(EXIT.wrongCall, `Cannot write ${path}: ${systemReason(error)}.`)
    throw new Failure(
      EXIT.failed,
      `${path} was not written, as it did not arrive whole (${systemReason(error)}). The server's output may say why.`,
    )
  }
  return { path, size_bytes: statSync(path).size }
}
