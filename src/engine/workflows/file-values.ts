import { jobFileUri, keyAsPath } from '../../model/job'
import { Refusal } from '../../model/refusal'
import type { Port, PortType } from '../../model/types/port-type'
import { getOwn, setOwn } from '../../model/values/own-keys'
import { isRecord, type Value, type Values } from '../../model/values/value'
import type { ChildJob } from '../../store/child-jobs'
import type { Store } from '../../store/store'
import type { NamedFile } from '../../store/uploads'
import type { Run } from '../../store/workflows/run-record'

// Along an edge a file is a value like any other, {filename, size, sha256, uri}. Its content never moves.

export type FileValue = Pick<NamedFile, keyof NamedFile> & { uri: string }

const fileValue = ({ filename, size, sha256 }: NamedFile, uri: string): FileValue => ({
  filename,
  size,
  sha256,
  uri,
})

export const inputFileOf = (run: Run, key: string, file: NamedFile): FileValue =>
  fileValue(file, `/api/workflow-runs/${run.id}/files/${keyAsPath(key)}`)

/** A completed job's outputs, files included. */
export function outputsOf({ id, outputs, keptFiles }: ChildJob, ports: Port[]): Values {
  const values = { ...outputs }
  // What the code returned under a file's name must not pass for one.
  for (const { name, type } of ports) if (type.kind === 'file') delete values[name]
  for (const [name, file] of Object.entries(keptFiles?.outputs ?? {})) {
    if (!Object.hasOwn(values, name)) setOwn(values, name, fileValue(file, jobFileUri(id, 'outputs', name)))
  }
  return values
}

/** Turns the files among a node's inputs into uploads, so that its job can be run again like any other. */
export async function separateFiles(
  store: Store,
  owner: string,
  given: Values,
  ports: Port[],
): Promise<{ inputs: Values; uploads: Record<string, string> }> {
  const inputs = { ...given }
  const uploads: Record<string, string> = {}
  for (const { name, type } of ports) {
    const file = type.kind === 'file' ? getOwn(given, name) : undefined
    if (file === undefined || file === null) continue
    if (!isFile(file))
      throw new Refusal('invalid', `${name} needs a file, but its edge brought something else.`)
    delete inputs[name]
    setOwn(uploads, name, (await store.uploads.add(owner, file)).uploadId)
  }
  return { inputs, uploads }
}

/** The file, or the list of files, that a node's output is. One that no port declares is known by its shape. */
export function filesIn(value: Value, type: PortType | undefined): FileValue[] {
  const item = type?.kind === 'list' ? type.item : type
  return item && item.kind !== 'file' ? [] : ([value].flat() as unknown[]).filter(isFile)
}

function isFile(value: unknown): value is FileValue {
  if (!isRecord(value)) return false
  const { filename, size, sha256 } = value
  return (
    typeof filename === 'string' &&
    typeof size === 'number' &&
    typeof sha256 === 'string' &&
    /^[0-9a-f]{64}$/.test(sha256)
  )
}
