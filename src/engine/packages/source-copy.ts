import { mkdtempSync } from 'node:fs'
import { basename, join } from 'node:path'
import { nameIfUnnamed, screenArchive } from '../../formats/formats'
import type { Limits } from '../../model/limits'
import { copyPackage } from '../../sources/folder'
import { cloneGit } from '../../sources/git'
import { removeTree } from '../../sources/remove-tree'
import { unpackZip } from '../../sources/zip'
import type { EngineContext } from '../context'

export type Source =
  | { kind: 'folder'; path: string }
  /** `ofFolder`: it only carries the caller's own folder here, and is no import. */
  | { kind: 'zip'; path: string; filename: string; ofFolder?: boolean }
  | { kind: 'git'; url: string; ref?: string; token?: string }

/** Lends a private copy of a source's files. `origin` says where they came from, for the record. */
export async function withCopy<T>(
  { store, runtimes, settings }: EngineContext,
  source: Source,
  use: (folder: string, origin: string) => Promise<T>,
): Promise<T> {
  const staging = mkdtempSync(join(store.presence.scratch, 'source-'))
  const folder = join(staging, 'package')
  try {
    const origin = await fetchInto(folder, source, settings.limits)
    nameIfUnnamed(folder, basename(origin).replace(/(\.zip|\.git)?(#\w+)?$/i, ''), settings.limits)
    return await use(folder, origin)
  } finally {
    await runtimes.release(folder)
    removeTree(staging)
  }
}

async function fetchInto(into: string, source: Source, limits: Limits): Promise<string> {
  switch (source.kind) {
    case 'folder':
      await copyPackage(source.path, into, limits)
      return basename(source.path.replace(/\/current$/, ''))
    case 'zip':
      await unpackZip(source.path, into, limits, source.ofFolder ? undefined : screenArchive)
      return source.filename
    case 'git': {
      const { commit, safeUrl } = await cloneGit(source, into, limits)
      return `${safeUrl}#${commit}`
    }
  }
}
