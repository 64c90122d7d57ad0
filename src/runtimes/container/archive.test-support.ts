import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { pack } from 'tar-stream'
import { temporaryFolder } from '../../../tests/support/folders'
import { DEFAULT_LIMITS } from '../../model/limits'
import { readArchive, toArchive } from './image-archive'
import { ImageRoot } from './image-root'
import { makeMountPoints } from './mount-points'
import { unpack } from './unpack'

export const file = (name: string, content = '', mode = 0o644) => ({ name, type: 'file', content, mode })
export const symlink = (name: string, linkname: string) => ({ name, type: 'symlink', linkname })
export const hardLink = (name: string, linkname: string) => ({ name, type: 'link', linkname })

export function tarOf(entries) {
  const packed = pack()
  for (const { content = '', ...header } of entries) packed.entry(header, content)
  packed.finalize()
  return packed as AsyncIterable<Uint8Array>
}

/** Takes entries the whole way from an engine's export to a root, in the folder `image` of `parent`. */
export async function unpacked(
  entries,
  { parent = temporaryFolder(), workingFolder = '/', limits = {} } = {},
) {
  const root = new ImageRoot(join(parent, 'image'))
  mkdirSync(root.folder)
  const archive = toArchive(tarOf(entries), workingFolder, { ...DEFAULT_LIMITS, ...limits })
  await unpack(readArchive(archive, DEFAULT_LIMITS), root)
  makeMountPoints(root)
  return root
}
