import { createReadStream, lstatSync, opendirSync } from 'node:fs'
import { join } from 'node:path'
import type { JobError } from '../../model/job'
import { readJson } from '../../model/json'
import { describeLimit, type Limits } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { decodeText, textOrRefuse } from '../../model/text'
import { isRecord, type Values } from '../../model/values/value'
import type { KeptFile, Task } from '../runtime'
import { openJobFile, readJobFile } from './job-files'

/** Keeps the files that a job left in `out/`. A link or a device is named in the log, and never read. */
export async function collectFiles(
  root: string,
  task: Pick<Task, 'keepFile' | 'onLog'>,
  limits: Limits,
): Promise<{ files: KeptFile[]; artifacts: KeptFile[] }> {
  const files = listEntries(join(root, 'out/files'), limits).filter((name) => name !== 'list.json')
  const artifacts = listEntries(join(root, 'out/artifacts'), limits)

  async function keep(folder: string, names: string[]): Promise<KeptFile[]> {
    const kept: KeptFile[] = []
    for (const name of names) {
      const file = openJobFile(join(root, folder, name))
      if (file) kept.push({ name, ...(await task.keepFile(createReadStream('', { fd: file.descriptor }))) })
      else
        task.onLog({ kind: 'stderr', chunk: `${folder}/${name} was not kept: it is not a regular file.\n` })
    }
    return kept
  }

  return { files: await keep('out/files', files), artifacts: await keep('out/artifacts', artifacts) }
}

/** The paths of all that is no folder. Links are not followed. */
export function listEntries(top: string, limits: Limits): string[] {
  if (!lstatSync(top, { throwIfNoEntry: false })?.isDirectory()) return []
  const names: string[] = []
  const folders = ['']
  for (const folder of folders) {
    using listing = opendirSync(join(top, folder))
    for (let entry = listing.readSync(); entry; entry = listing.readSync()) {
      ;(entry.isDirectory() ? folders : names).push(join(folder, entry.name))
      if (names.length + folders.length - 1 > limits.jobFiles) {
        throw new Refusal('too_large', `The job wrote more files than ${describeLimit(limits, 'jobFiles')}.`)
      }
    }
  }
  return names.sort()
}

/** The outputs in `out/data.json`, or null when the job wrote none. */
export function readOutputsFile(root: string, limits: Limits): Values | null {
  const bytes = readJobFile(join(root, 'out/data.json'), limits.jsonBytes)
  if (bytes === null) return null
  if (bytes === 'too large') {
    throw new Refusal('too_large', `out/data.json is larger than ${describeLimit(limits, 'jsonBytes')}.`)
  }
  const read = readJson(textOrRefuse(bytes, 'out/data.json'), limits)
  if (!read.ok) throw new Refusal('invalid', `out/data.json cannot be read. ${read.problems[0]?.message}`)
  if (isRecord(read.value)) return read.value
  throw new Refusal('invalid', 'out/data.json must hold a JSON object, with a key for each output.')
}

/** The failure that a job described in `out/_error.json`, if it did. */
export function readErrorFile(root: string, limits: Limits): JobError | null {
  const bytes = readJobFile(join(root, 'out/_error.json'), limits.manifestBytes)
  const read = bytes instanceof Buffer ? readJson(decodeText(bytes), limits) : null
  if (!read?.ok || !isRecord(read.value)) return null
  const { error, type, traceback } = read.value
  if (typeof error !== 'string') return null
  return {
    error,
    type: typeof type === 'string' ? type : 'Error',
    traceback: typeof traceback === 'string' ? traceback : null,
  }
}
