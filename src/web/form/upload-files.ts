import type { Upload } from '../../api/schemas/jobs'
import { api, fileBody } from '../api/client'
import type { FileDraft } from '../widgets/widget'

/** Sends the files that the server lacks to `route`, and gives the ids for `file_inputs`. */
export async function uploadFiles(
  route: string,
  files: Map<string, FileDraft>,
  onUploaded?: (port: string, picked: FileDraft, uploadId: string) => void,
): Promise<Record<string, string>> {
  const uploads = [...files].map(async ([port, picked]) => {
    const { source } = picked
    if (typeof source === 'string') return [port, source]
    const body = await fileBody(source, { var_name: port })
    const { upload_id } = await api.post<Upload>(route, { body })
    onUploaded?.(port, picked, upload_id)
    return [port, upload_id]
  })
  return Object.fromEntries(await Promise.all(uploads))
}
