import type { Upload } from '../../api/schemas/jobs'
import { api, fileBody } from '../api/client'
import type { FileDraft } from '../widgets/widget'

/** Sends the files that the server lacks to `route`, and gives the ids for `file_inputs`. */
export async function uploadFiles(
  route: string,
  files: Map<string, FileDraft>,
): Promise<Record<string, string>> {
  const uploads = [...files].map(async ([port, { source }]) => {
    if (typeof source === 'string') return [port, source]
    const body = await fileBody(source, { var_name: port })
    return [port, (await api.post<Upload>(route, { body })).upload_id]
  })
  return Object.fromEntries(await Promise.all(uploads))
}
