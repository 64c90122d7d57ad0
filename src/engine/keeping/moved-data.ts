import { lstatSync, mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { publishFolder } from '../../sources/publish-folder'
import { removeTree } from '../../sources/remove-tree'
import { chunksOf } from '../../store/blobs'
import { MOVED, TEXTS } from '../../store/package-texts'
import type { Store } from '../../store/store'
import { unpackLasting } from './unpack-backup'

/**
 * A move leaves each folder of lasting data in the file store, as it cannot know which home will hold them. That
 * home unpacks a package's when it first needs it, and with it whatever apps kept directly in `toes/`.
 */
export async function fetchMovedData(
  { texts, blobs, presence }: Pick<Store, 'texts' | 'blobs' | 'presence'>,
  home: string,
  packageId: string,
): Promise<void> {
  const own = await texts.rows(TEXTS.moved(`packages/${packageId}`, packageId))
  for (const row of [...own, ...(await texts.startingWith(`${MOVED}toes/`))]) {
    const path = row?.name.slice(MOVED.length) ?? ''
    if (!row || lstatSync(join(home, path), { throwIfNoEntry: false })) continue
    const staged = mkdtempSync(join(presence.scratch, 'moved-'))
    try {
      await unpackLasting(chunksOf(blobs, row.content), staged)
      publishFolder(join(staged, path), join(home, path))
    } finally {
      removeTree(staged)
    }
  }
}
