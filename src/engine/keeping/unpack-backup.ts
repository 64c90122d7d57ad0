import { existsSync, mkdirSync, symlinkSync } from 'node:fs'
import { chmod, utimes, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { Refusal } from '../../model/refusal'
import { DATABASE_FILE } from '../../store/keeping/swap-home'
import { MIGRATIONS } from '../../store/migrate'
import { damaged, type Entry, readArchive, textOf } from './archive'
import { BACKUP_FORMAT, type BackupHeader, HEADER_FILE, headerSchema } from './backup-header'
import { LASTING_FOLDERS } from './lasting-files'

const BLOB = /^(blobs|images)\/[0-9a-f]{2}\/[0-9a-f]{64}$/

/** Lays a backup out as a home in an empty folder, or refuses it. */
export async function unpackBackup(source: AsyncIterable<Uint8Array>, folder: string): Promise<BackupHeader> {
  let header: BackupHeader | undefined
  const links: Entry[] = []
  await readArchive(source, async (entry) => {
    if (header) await layOut(entry, folder, links)
    else header = await readHeader(entry)
  }).catch((error) => {
    throw header || (error instanceof Refusal && error.kind === 'conflict') ? error : notABackup(error)
  })
  if (!header || !existsSync(join(folder, DATABASE_FILE))) throw damaged('it holds no database')
  makeLinks(links, folder)
  return header
}

/** Lays an archive that holds only lasting files out in an empty folder. */
export async function unpackLasting(source: AsyncIterable<Uint8Array>, folder: string): Promise<void> {
  const links: Entry[] = []
  await readArchive(source, (entry) => layOut(entry, folder, links))
  makeLinks(links, folder)
}

async function layOut(entry: Entry, folder: string, links: Entry[]): Promise<void> {
  if (!belongs(entry)) throw damaged(`${JSON.stringify(entry.name)} is no part of a home`)
  if (entry.type === 'file') return writeEntry(entry, join(folder, entry.name))
  await textOf(entry)
  if (entry.type === 'symlink') links.push(entry)
  else mkdirSync(join(folder, entry.name), { recursive: true, mode: entry.mode | 0o700 })
}

/** Links come last, and their folders before any of them, so that nothing is written through one. */
function makeLinks(links: Entry[], folder: string): void {
  for (const { name } of links) mkdirSync(dirname(join(folder, name)), { recursive: true })
  for (const { name, linkname = '' } of links) symlinkSync(linkname, join(folder, name))
}

const notABackup = (cause?: unknown): Refusal =>
  new Refusal(
    'invalid',
    'This is not a Toolcrib backup, or its start is damaged. Nothing was changed. Give a file that "toolcrib backup" wrote.',
    { cause },
  )

async function readHeader(entry: Entry): Promise<BackupHeader> {
  if (entry.name !== HEADER_FILE) throw notABackup()
  const stated = JSON.parse(await textOf(entry))
  if (stated.format > BACKUP_FORMAT || stated.schema > MIGRATIONS.length) {
    throw new Refusal(
      'conflict',
      `This backup was made by a newer Toolcrib (${stated.toolcrib}). Nothing was changed. Upgrade Toolcrib to restore it.`,
    )
  }
  return headerSchema.parse(stated)
}

function belongs({ name, type }: Entry): boolean {
  if (name === DATABASE_FILE || BLOB.test(name)) return type === 'file'
  const [top = '', ...rest] = name.split('/')
  const isPlain = rest.every((part) => part !== '..' && part !== '.' && part !== '')
  return LASTING_FOLDERS.includes(top) && isPlain && rest.length >= (type === 'symlink' ? 2 : 1)
}

async function writeEntry({ content, mode, mtime }: Entry, path: string): Promise<void> {
  mkdirSync(dirname(path), { recursive: true })
  await writeFile(path, content, { flag: 'wx', mode: 0o600, flush: true })
  await chmod(path, mode & 0o777)
  if (mtime) await utimes(path, mtime, mtime)
}
