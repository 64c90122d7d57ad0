import type { AcceptedJob, Upload } from '../../api/schemas/jobs'
import { apiPath } from '../../client/api-client'
import { api, fileBody } from '../api/client'
import type { FormReading } from '../form/read-form'
import type { FileDraft } from '../widgets/widget'

/** Uploads the files that the server lacks, then starts a job of function `fn` of `pkg`. Gives its id. */
export async function startJob(
  pkg: string,
  fn: string,
  { payload, files }: FormReading,
  onUploaded: (port: string, picked: FileDraft, uploadId: string) => void,
): Promise<string> {
  const path = apiPath`/packages/${pkg}/functions/${fn}`
  const uploadIds = await Promise.all(
    [...files].map(async ([port, picked]) => {
      if (typeof picked.source === 'string') return [port, picked.source]
      const body = await fileBody(picked.source, { var_name: port })
      const { upload_id } = await api.post<Upload>(`${path}/uploads`, { body })
      onUploaded(port, picked, upload_id)
      return [port, upload_id]
    }),
  )
  const body = { payload, file_inputs: Object.fromEntries(uploadIds) }
  return (await api.post<AcceptedJob>(`${path}/execute`, { body })).job_id
}
