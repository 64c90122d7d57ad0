import { copyFile } from 'node:fs/promises'
import { basename } from 'node:path'
import type { RunTrial } from '../../formats/format'
import type { PackageDefinition } from '../../model/definition'
import { extensionOf } from '../../model/values/file-name'
import type { PackageState } from '../../runtimes/runtime'
import type { EngineContext } from '../context'
import { admitInputs } from '../jobs/admit-inputs'
import { toEnding } from '../jobs/ending'
import { hashStream } from './snapshot'

/** Runs a package's functions as a job would be run, but keeps no record and no files. */
export function trialsOn(
  { runtimes }: EngineContext,
  folder: string,
  definition: PackageDefinition,
  stateOf: () => Promise<PackageState>,
): RunTrial {
  return async (fn, given, paths) => {
    const files = Object.entries(paths).map(([port, path]) => ({ port, path, filename: basename(path) }))
    const admitted = await admitInputs(fn, given, Object.fromEntries(files.map((file) => [file.port, file])))
    if (!admitted.ok) return { status: 'refused', problems: admitted.problems }
    const outcome = await runtimes.start({
      id: crypto.randomUUID(),
      state: await stateOf(),
      folder,
      definition,
      fn,
      inputs: admitted.value,
      files: files.map(({ port, path, filename }) => ({
        port,
        extension: extensionOf(filename),
        copyTo: (target) => copyFile(path, target),
      })),
      onLog() {},
      onProgress() {},
      onOutputs() {},
      keepFile: hashStream,
    }).outcome
    const { status, outputs, error, keptFiles } = toEnding(fn, outcome)
    if (error && status !== 'completed') return { status, error, errorClasses: outcome.errorClasses }
    return { status: 'completed', outputs: outputs ?? {}, files: keptFiles?.outputs ?? {} }
  }
}
