import { basename } from 'node:path'
import type { Upload } from '../../api/schemas/jobs'
import { multipart } from '../multipart'
import { printableLine } from '../printable'
import type { Session } from '../session'

/** Sends the file of each port to `route`, and gives the ids for `file_inputs`. */
export async function uploadFiles(
  session: Session,
  route: string,
  files: Map<string, string>,
): Promise<Record<string, string>> {
  const api = await session.api()
  const uploads: [string, string][] = []
  for (const [port, path] of files) {
    const file = { name: basename(path), content: Bun.file(path) }
    const sent = api.post<Upload>(route, multipart(file, { var_name: port }))
    uploads.push([port, (await session.showing(`Sending ${printableLine(file.name)}`, sent)).upload_id])
  }
  return Object.fromEntries(uploads)
}
