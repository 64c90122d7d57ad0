import { join } from 'node:path'
import type { ImportReply } from '../src/api/schemas/imports'
import type { JobResult } from '../src/api/schemas/jobs'
import type { DeployReply } from '../src/api/schemas/packages'
import type { ApiClient } from '../src/client/api-client'
import type { ImportOptions } from '../src/model/imports'
import { DEFAULT_LIMITS } from '../src/model/limits'
import { packFolder } from '../src/sources/pack'
import { type Files, temporaryFolder } from './support/folders'

export function upload(name: string, content: BlobPart, options?: ImportOptions) {
  const body = new FormData()
  body.set('file', new File([content], name))
  if (options) body.set('options', JSON.stringify(options))
  return { body }
}

export const zipOf = (files: Files) => packFolder(temporaryFolder(files), DEFAULT_LIMITS)

/** Imports a file, and gives a way to run the functions of the package as jobs. */
export async function imported(api: ApiClient, name: string, content: BlobPart, options?: ImportOptions) {
  const reply = await api.post<ImportReply>('/imports/from-file', upload(name, content, options))
  const zip = upload('package.zip', Buffer.from(reply.zip, 'base64'))
  const deployed = await api.post<DeployReply>('/packages/from-zip', { ...zip, query: { draft: true } })
  const functions = `/packages/${deployed.package.version_id}/functions`
  const job = (payload: object, fn = reply.functions[0], file_inputs = {}) =>
    api.post<JobResult>(`${functions}/${fn}/execute`, { body: { payload, file_inputs }, query: { wait: 60 } })
  const run = async (payload: object, fn?: string) => {
    const { result, error } = await job(payload, fn)
    if (error) throw new Error(error)
    return result as Record<string, unknown>
  }
  return {
    ...reply,
    job,
    run,
    path: functions,
    inputs: deployed.package.functions[0]?.inputs_schema.properties as Record<string, object>,
  }
}

/** What the original prints. */
export async function original(source: string, args: string[] = []): Promise<string> {
  const folder = temporaryFolder({ 'original.py': source })
  return Bun.$`python3 -S ${join(folder, 'original.py')} ${args} < ${Buffer.from('\n')}`.cwd(folder).text()
}
