import {
  closeSync,
  futimesSync,
  linkSync,
  mkdirSync,
  openSync,
  readlinkSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { posix } from 'node:path'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'
import { removeTree } from '../../sources/remove-tree'
import type { ArchiveEntry } from './image-archive'
import type { ImageRoot } from './image-root'

/**
 * Writes entries into an empty folder, and nowhere else. An entry's folder is resolved inside the image, and
 * what is at its own name is removed first, so the system never follows a link of the image.
 */
export async function unpack(entries: AsyncIterable<ArchiveEntry>, root: ImageRoot): Promise<void> {
  for await (const entry of entries) {
    const path = posix.join(root.makeFolder(posix.dirname(`/${entry.name}`)), posix.basename(entry.name))
    const target = root.hostPath(path)
    const present = root.stat(path)
    if (entry.type === 'directory' && present?.isDirectory()) continue
    if (present) removeTree(target)
    if (entry.type === 'directory') mkdirSync(target)
    else if (entry.type === 'symlink') symlinkSync(entry.linkname, target)
    else if (entry.type === 'link') linkTo(entry, target, root)
    else await writeContent(entry, target)
  }
}

function linkTo({ name, linkname }: ArchiveEntry, target: string, root: ImageRoot): void {
  const other = posix.join(root.resolve(posix.dirname(linkname)), posix.basename(linkname))
  const stats = root.stat(other)
  // Some systems follow a symbolic link that is to be hard-linked.
  if (stats?.isSymbolicLink()) symlinkSync(readlinkSync(root.hostPath(other)), target)
  else if (stats?.isFile()) linkSync(root.hostPath(other), target)
  else {
    const message = `In the image, ${quote(name)} is a hard link to ${quote(linkname)}, which is no file of it.`
    throw new Refusal('invalid', message)
  }
}

async function writeContent({ mode, mtime, content }: ArchiveEntry, target: string): Promise<void> {
  const descriptor = openSync(target, 'wx', mode)
  try {
    for await (const chunk of content) writeFileSync(descriptor, chunk)
    // Python compares these with its bytecode, and could not write that anew.
    futimesSync(descriptor, mtime, mtime)
  } finally {
    closeSync(descriptor)
  }
}
