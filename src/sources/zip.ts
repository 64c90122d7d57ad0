import { closeSync, fchmodSync, fstatSync, openSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { FileEntry } from '@zip.js/zip.js'
import type { Limits } from '../model/limits'
import { Refusal } from '../model/refusal'
import type { Problem } from '../model/result'
import { isExcluded, isExcludedName } from './excluded'
import { makeFolders } from './folder'
import { checkPath, nameProblem } from './names'
import { overLimit, refuseProblems } from './refusals'
import { modeOf, selectFiles } from './select-files'
import { ListedTree, type Tree, type TreeNode } from './tree'

type ZipReading = typeof import('./zip-reading')

/** Room for the entries that are not kept: folders, and a virtual environment that was zipped along. */
const SPARE_ENTRIES = 100_000
const FILE_TYPE_MASK = 0o170000
const SPECIAL_FILE_TYPES = new Set([0o010000, 0o020000, 0o060000, 0o140000])

/** Any entry of a zip, also one that a version would leave out. */
export interface ArchiveEntry {
  path: string
  kind: 'file' | 'folder' | 'link'
}

type Screen = (entries: ArchiveEntry[]) => Problem[]

/**
 * Unpacks the files that a version holds, without the wrapper folder if there is one.
 * Names and limits are checked before anything is written. Damage may leave `into` partly filled.
 */
export async function unpackZip(
  zipPath: string,
  into: string,
  limits: Limits,
  screen?: Screen,
): Promise<void> {
  const reading = await import('./zip-reading')
  const archive = openArchive(zipPath)
  try {
    if (fstatSync(archive).size > limits.archiveBytes) throw overLimit(limits, 'archiveBytes')
    const tree = await readTree(reading, archive, limits, screen)
    const files = await selectFiles(tree, limits, wrapperOf(tree))
    await makeFolders(into, files)
    for (const file of files) {
      const output = openSync(join(into, file.path), 'w')
      try {
        fchmodSync(output, modeOf(file))
        await reading.readEntry(tree.content(file.origin), (chunk) => writeFileSync(output, chunk))
      } finally {
        closeSync(output)
      }
    }
  } finally {
    closeSync(archive)
  }
}

function openArchive(zipPath: string): number {
  try {
    return openSync(zipPath, 'r')
  } catch (cause) {
    throw new Refusal('not_found', `${zipPath} cannot be opened. Check the path.`, { cause })
  }
}

async function readTree(
  reading: ZipReading,
  archive: number,
  limits: Limits,
  screen: Screen = () => [],
): Promise<ListedTree<FileEntry>> {
  const tree = new ListedTree(reading.readLinkEntry)
  const problems: Problem[] = []
  const entries: ArchiveEntry[] = []
  for await (const entry of reading.listEntries(archive, limits.packageFiles + SPARE_ENTRIES, () =>
    overLimit(limits, 'packageFiles'),
  )) {
    const name = entry.filename.replaceAll('\\', '/')
    const segments = name.split('/').filter((segment) => segment !== '' && segment !== '.')
    const isFolder = entry.directory || name.endsWith('/')
    entries.push({ path: segments.join('/'), kind: isFolder ? 'folder' : entry.symlink ? 'link' : 'file' })
    if (entry.directory || isFolder || segments.length === 0) continue
    if (segments.some(isExcludedName) && !segments.includes('..')) continue

    const problem = checkPath(name)
    if (problem) problems.push(problem)
    else if (!tree.add(segments, nodeOf(entry), entry) && !isRepeat(tree, segments.join('/'), entry)) {
      problems.push(
        nameProblem(name, 'clashes with another entry of the zip. Make a new zip from the folder.'),
      )
    }
  }
  refuseProblems([...problems, ...screen(entries)])
  return tree
}

function nodeOf(entry: FileEntry): TreeNode {
  const mode = entry.unixMode ?? 0
  if (entry.symlink) return { kind: 'link' }
  if (SPECIAL_FILE_TYPES.has(mode & FILE_TYPE_MASK) && entry.uncompressedSize === 0)
    return { kind: 'special' }
  return { kind: 'file', size: entry.uncompressedSize, executable: (mode & 0o100) !== 0 }
}

/** Appending to a zip can store a file twice. That is harmless while both are the same. */
function isRepeat(tree: ListedTree<FileEntry>, path: string, entry: FileEntry): boolean {
  if (tree.node(path)?.kind !== 'file') return false
  const first = tree.content(path)
  return first.crc32 === entry.crc32 && first.uncompressedSize === entry.uncompressedSize
}

function wrapperOf(tree: Tree): string {
  const all = tree.names('')
  const [only, ...others] = all.length === 1 ? all : all.filter((name) => !isExcluded(tree, '', name))
  return only !== undefined && others.length === 0 && tree.node(only)?.kind === 'folder' ? only : ''
}
