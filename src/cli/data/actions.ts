import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { DataList } from '../../api/schemas/authoring'
import { apiPath } from '../../client/api-client'
import { readSettings } from '../../engine/settings'
import { formatBytes } from '../../model/byte-size'
import { type DataFile, totalSize } from '../../model/data-files'
import { counted, listed } from '../../model/wording'
import { checkPlaces, DataFolder, dataPath, type Incoming, requireFilesAt } from '../../sources/data-folder'
import { packDataset } from '../../sources/data-zip'
import { confirm } from '../confirm'
import { EXIT, Failure } from '../failure'
import { table } from '../layout'
import { isLocalTarget } from '../local-package'
import { reference } from '../lookup'
import { multipart } from '../multipart'
import { requirePackageFolder } from '../package/edit-folder'
import { printableLine } from '../printable'
import type { Session } from '../session'
import { type GatherOptions, gather } from './gather'

/** A folder's `data/`, or the lasting data of a deployed package. */
interface Place {
  name: string
  files: DataFile[]
  add(files: Incoming[], replace: boolean, scratch: string): Promise<void>
  remove(path: string): Promise<unknown>
}

async function placeOf(session: Session, target: string, toChange: boolean): Promise<Place> {
  if (isLocalTarget(target)) {
    await requirePackageFolder(session, target)
    const name = join(target, 'data')
    const folder = new DataFolder(name)
    return {
      name,
      files: folder.list(),
      add: (files, replace) => folder.add(files, replace),
      remove: async (path) => folder.remove(path),
    }
  }
  const api = await session.api()
  const route = apiPath`/packages/${reference(target)}/data`
  const { files, name, read_only } = await api.get<DataList>(route)
  // Before a download that may take an hour.
  if (toChange && read_only) throw new Failure(EXIT.wrongCall, read_only)
  return {
    name: `the data of ${name}`,
    files,
    // One request, so that the package never runs on half a dataset that is still being sent.
    async add(incoming, replace, scratch) {
      const only = incoming.length === 1 ? incoming[0] : undefined
      const from = only?.from ?? join(scratch, 'all.zip')
      if (!only) await packDataset(incoming, from)
      const form = multipart({ name: 'data', content: Bun.file(from) })
      const query = { path: only?.path, unzip: !only, replace }
      await api.post(route, { ...form, query, signal: session.interrupted })
    },
    remove: (path) => api.json('DELETE', route, { query: { path } }),
  }
}

const summary = (files: DataFile[]): string =>
  `${counted(files.length, 'file')} (${formatBytes(totalSize(files))})`

const listOf = (files: DataFile[]): Pick<DataList, 'files' | 'total' | 'size'> => ({
  files: files.map(({ path, size }) => ({ path, size })),
  total: files.length,
  size: totalSize(files),
})

const pathsOf = (files: DataFile[]): string =>
  listed(
    files.map(({ path }) => path),
    'and',
  )

export async function listData(session: Session, target: string): Promise<void> {
  const { name, files } = await placeOf(session, target, false)
  const rows = files.map(({ path, size }) => [formatBytes(size), path])
  session.terminal.result(listOf(files), table(rows))
  session.terminal.note(printableLine(`${summary(files)} in ${name}.`))
}

export async function addData(
  session: Session,
  target: string,
  source: string,
  { replace = false, yes, ...options }: GatherOptions & { replace?: boolean; yes?: boolean },
): Promise<void> {
  const place = await placeOf(session, target, true)
  const scratch = mkdtempSync(join(tmpdir(), 'toolcrib-data-'))
  const tidy = (): void => rmSync(scratch, { recursive: true, force: true })
  session.interrupted.addEventListener('abort', tidy)
  try {
    const fetching = { scratch, limits: readSettings().limits, signal: session.interrupted, bytes: 0 }
    const progress = (): string => `Fetching, ${formatBytes(fetching.bytes)}`
    const { files, sha256 } = await session.showing(progress, gather(source, options, fetching))
    if (files.length === 0) throw new Failure(EXIT.wrongCall, 'The source holds no files.')
    checkPlaces(place.files, files, replace)
    const paths = new Set(files.map(({ path }) => path))
    const lost = place.files.filter(({ path }) => paths.has(path))
    if (lost.length > 0 && !yes) {
      const warning = printableLine(
        `This replaces ${summary(lost)} in ${place.name} for good: ${pathsOf(lost)}.`,
      )
      await confirm(session, warning, 'Replace?', 'Nothing was added.')
    }
    await session.showing('Adding', place.add(files, replace, scratch))
    const added = printableLine(`Added ${summary(files)} to ${place.name}: ${pathsOf(files)}.`)
    session.terminal.result({ ...listOf(files), sha256 }, sha256 ? `${added}\nSHA-256: ${sha256}` : added)
  } finally {
    tidy()
  }
}

export async function removeData(
  session: Session,
  target: string,
  written: string,
  yes?: boolean,
): Promise<void> {
  const place = await placeOf(session, target, true)
  const path = dataPath(written)
  const files = requireFilesAt(place.files, path)
  const effects = printableLine(`${summary(files)} from ${place.name}: ${pathsOf(files)}`)
  if (!yes) await confirm(session, `This deletes for good ${effects}.`, 'Delete?', 'Nothing was deleted.')
  await place.remove(path)
  session.terminal.result(listOf(files), `Deleted ${effects}.`)
}
