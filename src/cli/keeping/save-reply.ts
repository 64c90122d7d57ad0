import { lstatSync, rmSync, statSync } from 'node:fs'
import { rename, writeFile } from 'node:fs/promises'
import { dirname, join, resolve } from 'node:path'
import { safeName } from '../../model/exports/file-names'
import { EXIT, Failure, systemReason } from '../failure'
import { whenAborted } from '../interrupt'
import type { Session } from '../session'

interface Saving {
  /** A file, or a folder in which the reply's own name is used. */
  to: string
  force?: boolean
  mode?: number
  /** May throw to refuse the file before it gets its name. */
  check?(path: string): Promise<void>
}

function statedName({ headers }: Response): string {
  const encoded = /filename\*=UTF-8''([^;]+)/.exec(headers.get('Content-Disposition') ?? '')?.[1] ?? 'export'
  const name = decodeURIComponent(encoded)
  return /^\.|[/\\\p{Cc}]/u.test(name) ? safeName(name) : name
}

/** Streams a download to a file that appears whole or not at all. */
export async function saveReply(
  session: Session,
  reply: Response,
  { to, force, mode, check }: Saving,
): Promise<{ path: string; size_bytes: number }> {
  const isFolder = to.endsWith('/') || statSync(to, { throwIfNoEntry: false })?.isDirectory()
  const path = resolve(isFolder ? join(to, statedName(reply)) : to)
  if (!force && lstatSync(path, { throwIfNoEntry: false })) {
    await reply.body?.cancel()
    throw new Failure(EXIT.wrongCall, `${path} exists. Choose another name, or add --force to replace it.`)
  }
  const partial = join(dirname(path), `.toolcrib-${crypto.randomUUID()}`)
  void whenAborted(session.interrupted).then(() => rmSync(partial, { force: true }))
  try {
    await writeFile(partial, reply.body ?? '', { flag: 'wx', mode, flush: true })
    await check?.(partial)
    await rename(partial, path)
  } catch (error) {
    rmSync(partial, { force: true })
    if ((error as NodeJS.ErrnoException).syscall)
      throw new Failure(EXIT.wrongCall, `Cannot write ${path}: ${systemReason(error)}.`)
    throw new Failure(
      EXIT.failed,
      `${path} was not written, as it did not arrive whole (${systemReason(error)}). The server's output may say why.`,
    )
  }
  return { path, size_bytes: statSync(path).size }
}
