import type { Engine } from '../engine/engine'
import { Refusal } from '../model/refusal'
import { extensionOf } from '../model/values/file-name'
import { receiveFile } from './multipart'
import type { Upload } from './schemas/jobs'

/** Keeps a multipart `file` for the input that `var_name` names. `check` may throw to refuse it. */
export async function receiveUpload(
  { store, settings }: Engine,
  request: Request,
  user: string,
  check?: (port: string, filename: string) => void,
): Promise<Upload> {
  using hold = store.blobs.hold()
  const { saved, filename, fields } = await receiveFile(request, settings.limits, 'uploadBytes', (content) =>
    store.blobs.put(content, hold),
  )
  const port = fields.get('var_name')
  if (!port) {
    throw Refusal.ofProblems([{ path: 'var_name', message: 'var_name is missing. It names the file input.' }])
  }
  check?.(port, filename)
  const { uploadId } = await store.uploads.add(user, { ...saved, filename })
  return {
    upload_id: uploadId,
    var_name: port,
    filename,
    extension: extensionOf(filename),
    size_bytes: saved.size,
  }
}
