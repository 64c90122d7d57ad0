import { mkdirSync, writeFileSync } from 'node:fs'
import { posix } from 'node:path'
import { Refusal } from '../../model/refusal'
import { removeTree } from '../../sources/remove-tree'
import { MOUNTED_FOLDERS } from '../workspace/workspace'
import type { ImageRoot } from './image-root'

export const WORKSPACE = '/workspace'
export const WORKSPACE_MOUNTS = MOUNTED_FOLDERS.map((name) => `${WORKSPACE}/${name}`)
export const PROCESSORS = '/sys/devices/system/cpu'
/** How the host finds other machines. The certificates are the image's own. */
export const RESOLVER_FILES = ['/etc/resolv.conf', '/etc/hosts']

const SANDBOX_FOLDERS = ['/proc', '/dev', '/tmp']

const isWithin = (path: string, folder: string): boolean => `${path}/`.startsWith(`${folder}/`)

/** The mount that hides this path of the image from a job, if one does. */
export function mountOver(path: string): string | undefined {
  return [...SANDBOX_FOLDERS, ...WORKSPACE_MOUNTS].find((folder) => isWithin(path, folder))
}

/**
 * Where to mount for the job to find it at `path`. bubblewrap is given no link to follow: it would do so
 * before the image is its root.
 */
export function mountPoint(root: ImageRoot, path: string): string {
  const parent = posix.dirname(path)
  const resolved = root.resolve(parent)
  const hidden = mountOver(resolved)
  if (hidden)
    throw new Refusal('invalid', `In the image, ${parent} is a link into ${hidden}. Make it a folder.`)
  return posix.join(resolved, posix.basename(path))
}

/** The sandbox cannot make these, as the image is read-only there. Whatever is in their place would be hidden. */
export function makeMountPoints(root: ImageRoot): void {
  for (const path of [...SANDBOX_FOLDERS, ...WORKSPACE_MOUNTS, PROCESSORS, ...RESOLVER_FILES]) {
    const point = mountPoint(root, path)
    root.makeFolder(posix.dirname(path))
    const isFile = RESOLVER_FILES.includes(path)
    if (isFile ? root.stat(point)?.isFile() : root.stat(point)?.isDirectory()) continue
    removeTree(root.hostPath(point))
    if (isFile) writeFileSync(root.hostPath(point), '', { flag: 'wx' })
    else mkdirSync(root.hostPath(point))
  }
}
