import { Refusal } from '../../model/refusal'
import type { Problem } from '../../model/result'
import type { CheckedInputs } from '../../model/values/check-inputs'
import type { Values } from '../../model/values/value'
import { isId } from '../../store/schema'
import type { Store } from '../../store/store'
import type { UploadedFile } from '../../store/uploads'

export interface FoundUploads {
  files: Record<string, UploadedFile>
  lost: Problem[]
}

/** `uploads` holds an upload id for each port. */
export async function findUploads(
  store: Store,
  owner: string,
  uploads: Record<string, string>,
): Promise<FoundUploads> {
  const files: [string, UploadedFile][] = []
  const lost: Problem[] = []
  for (const [port, id] of Object.entries(uploads)) {
    const file = isId(id) ? await store.uploads.get(owner, id) : undefined
    if (file) files.push([port, file])
    else
      lost.push({
        path: port,
        message: `${port} names the upload "${id}", which does not exist. Upload it again.`,
      })
  }
  return { files: Object.fromEntries(files), lost }
}

/** Refuses with all the problems of the inputs and their uploads at once. */
export function valueOrRefuse(checked: CheckedInputs, { lost }: Pick<FoundUploads, 'lost'>): Values {
  if (checked.ok && lost.length === 0) return checked.value
  const others = checked.ok
    ? []
    : checked.problems.filter(({ path }) => !lost.some((one) => one.path === path))
  const missing = checked.ok || checked.missing.length === 0 ? undefined : checked.missing
  throw Refusal.ofProblems([...lost, ...others], { missing_required_inputs: missing })
}
