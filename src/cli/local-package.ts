import { existsSync, statSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import type { RequestOptions } from '../client/api-client'
import { isOwnedName } from './access/owned-name'
import { multipart, type NamedFile } from './multipart'
import type { Session } from './session'
import { noSuchTarget, notAPackage } from './wrong-target'

/** Whether a target means files here, and not a deployed package. */
export function isLocalTarget(target: string): boolean {
  if (isOwnedName(target)) return false
  return existsSync(target) || /^[.~]|\/|\.zip$|^$/i.test(target)
}

type PackOptions = Parameters<typeof import('../sources/pack').packFolder>[2]

export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false
}

export async function asZip(path: string, packing?: PackOptions): Promise<NamedFile> {
  if (!existsSync(path)) throw noSuchTarget(path)
  const absolute = resolve(path)
  const name = basename(absolute)
  const stats = statSync(absolute)
  if (stats.isDirectory()) {
    const [{ packFolder }, { readSettings }] = await Promise.all([
      import('../sources/pack'),
      import('../engine/settings'),
    ])
    return { name, content: await packFolder(absolute, readSettings().limits, packing) }
  }
  const content = Bun.file(absolute)
  if (stats.isFile() && (await content.slice(0, 2).text()) === 'PK') return { name, content }
  throw notAPackage(path)
}

/** The text of a folder's `.env`, which is never part of its zip. */
export async function envFileOf(path: string): Promise<string | undefined> {
  const file = join(path, '.env')
  if (!existsSync(file) || !statSync(file).isFile()) return undefined
  return (await import('../model/text')).textOrRefuse(await Bun.file(file).bytes(), file, { isSecret: true })
}

interface SendOptions {
  query?: RequestOptions['query']
  fields?: Record<string, string>
  /** Sends the folder's `.env` along, for this check or draft alone. */
  lendSecrets?: boolean
  packing?: PackOptions
}

/** Posts a folder or a zip to a route that takes a package. */
export async function sendPackage<T>(
  session: Session,
  path: string,
  route: string,
  { query, fields, lendSecrets, packing }: SendOptions = {},
): Promise<T> {
  const zip = await asZip(path, packing)
  const env = lendSecrets ? await envFileOf(path) : undefined
  const form = multipart(zip, { ...fields, ...(env && { env }), ...(isFolder(path) && { source: 'folder' }) })
  return (await session.api()).post<T>(route, { ...form, query, onLog: session.showLog })
}
