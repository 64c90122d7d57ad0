import { closeSync, mkdtempSync, openSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { FileEntry } from '@zip.js/zip.js'
import { checkDatasetSize, totalSize } from '../model/data-files'
import { describeLimit, type Limits } from '../model/limits'
import { Refusal } from '../model/refusal'
import type { Problem } from '../model/result'
import { dataPath, type Incoming } from './data-folder'
import { checkPath, nameProblem } from './names'

const CLUTTER = /(^|\/)(__MACOSX\/|\.DS_Store$|Thumbs\.db$)/i

/** Writes files as one zip, without compressing them: most datasets are compressed already. */
export async function packDataset(files: Incoming[], zipPath: string): Promise<void> {
  const { ZipWriter } = await import('@zip.js/zip.js')
  const output = openSync(zipPath, 'wx')
  try {
    const sink = new WritableStream<Uint8Array>({ write: (chunk) => writeFileSync(output, chunk) })
    const zip = new ZipWriter(sink, { useWebWorkers: false, level: 0, zip64: true })
    for (const { path, from } of files) await zip.add(path, Bun.file(from).stream())
    await zip.close()
  } finally {
    closeSync(output)
  }
}

/**
 * Unpacks a dataset into `scratch`. Names and sizes are checked before anything is written, and no name from the
 * zip is used on the disk.
 */
export async function unpackDataset(zipPath: string, scratch: string, limits: Limits): Promise<Incoming[]> {
  if ((await Bun.file(zipPath).slice(0, 2).text()) !== 'PK')
    throw new Refusal('invalid', 'The file is not a zip, so it cannot be unzipped. Add it as it is.')
  const { listEntries, readEntry } = await import('./zip-reading')
  const archive = openSync(zipPath, 'r')
  try {
    const tooMany = (): Refusal =>
      new Refusal('too_large', `The zip has more entries than ${describeLimit(limits, 'datasetFiles')}.`)
    const entries = new Map<string, FileEntry>()
    const problems: Problem[] = []
    for await (const entry of listEntries(archive, limits.datasetFiles, tooMany)) {
      const name = entry.filename.replaceAll('\\', '/')
      if (entry.directory || name.endsWith('/') || CLUTTER.test(name)) continue
      const problem = checkPath(name)
      if (problem) problems.push(problem)
      else if (entry.symlink) problems.push(nameProblem(name, 'is a link. Zip a copy of its target instead.'))
      else if (entries.has(dataPath(name))) problems.push(nameProblem(name, 'is in the zip twice.'))
      else entries.set(dataPath(name), entry)
    }
    if (problems.length > 0) throw Refusal.ofProblems(problems.slice(0, 100))
    const folder = mkdtempSync(join(scratch, 'unzipped-'))
    const files = [...entries].map(([path, entry], index) => ({
      entry,
      path,
      size: entry.uncompressedSize,
      from: join(folder, String(index)),
    }))
    checkDatasetSize(totalSize(files), files.length, limits)
    for (const { entry, from } of files) {
      const output = openSync(from, 'wx')
      await readEntry(entry, (chunk) => writeFileSync(output, chunk)).finally(() => closeSync(output))
    }
    return files.map(({ entry: _, ...file }) => file)
  } finally {
    closeSync(archive)
  }
}
