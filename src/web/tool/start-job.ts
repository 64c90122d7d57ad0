import type { AcceptedJob } from '../../api/schemas/jobs'
import { apiPath } from '../../client/api-client'
import { api } from '../api/client'
import type { FormReading } from '../form/read-form'
import { uploadFiles } from '../form/upload-files'
import type { FileDraft } from '../widgets/widget'

/** Uploads the files that the server lacks, then starts a job of function `fn` of `pkg`. Gives its id. */
export async function startJob(
  pkg: string,
  fn: string,
  { payload, files }: FormReading,
  onUploaded: (port: string, picked: FileDraft, uploadId: string) => void,
): Promise<string> {
  const path = apiPath`/packages/${pkg}/functions/${fn}`
  const body = { payload, file_inputs: await uploadFiles(`${path}/uploads`, files, onUploaded) }
  return (await api.post<AcceptedJob>(`${path}/execute`, { body })).job_id
}
