import { lstatSync, mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { publishFolder } from '../../sources/publish-folder'
import { removeTree } from '../../sources/remove-tree'
import { chunksOf } from '../../store/blobs'
import { homeIdOf } from '../../store/cluster/data-home'
import { MOVED, TEXTS } from '../../store/package-texts'
import type { Store } from '../../store/store'
import { unpackLasting } from './unpack-backup'

/**
 * A move leaves each folder of lasting data in the file store, as it cannot know which home will hold them. That
 * home unpacks a package's when it first needs it, and with it whatever apps kept directly in `toes/`. It
 * unpacks those only once, as an app may delete them.
 */
export async function fetchMovedData(
  { texts, blobs, presence }: Pick<Store, 'texts' | 'blobs' | 'presence'>,
  home: string,
  packageId: string,
): Promise<void> {
  const mark = TEXTS.unpacked(homeIdOf(home, presence))
  const [own, isUnpacked] = await texts.rows(TEXTS.moved(`packages/${packageId}`, packageId), mark)
  const ofApps = isUnpacked ? [] : await texts.startingWith(`${MOVED}toes/`)
  for (const row of [own, ...ofApps]) {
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
  if (ofApps.length > 0) await texts.change(mark, () => 'yes')
}
