import { mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import type { JobView } from '../../api/schemas/jobs'
import { apiPath } from '../../client/api-client'
import { formatBytes } from '../../model/byte-size'
import type { ExportFormat } from '../../model/exports/formats'
import { parseJson } from '../../model/json'
import { copyToClipboard, openOnDesktop } from '../desktop'
import { EXIT, Failure } from '../failure'
import { printableLine } from '../printable'
import { prepareFolder, saveFiles } from '../save-files'
import type { Session } from '../session'

const LARGEST_COPY_BYTES = 1024 * 1024

export async function copyOutput(
  session: Session,
  id: string,
  name: string,
  format?: ExportFormat,
): Promise<void> {
  const reply = await (await session.api()).send('GET', apiPath`/jobs/${id}/exports/${name}`, {
    query: { format },
  })
  const refuse = (fault: string): Failure =>
    new Failure(EXIT.wrongCall, `${name} ${fault}. "toolcrib export output" writes it to a file.`)
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of reply.body ?? []) {
    size += chunk.length
    if (size > LARGEST_COPY_BYTES) throw refuse('is larger than the 1 MB that is copied')
    chunks.push(chunk)
  }
  const exported = new TextDecoder().decode(Buffer.concat(chunks))
  if (/[\0\uFFFD]/.test(exported)) throw refuse('is not text in UTF-8')
  const isJson = /\.json"/.test(reply.headers.get('Content-Disposition') ?? '')
  const text = isJson && format === undefined ? plainly(exported) : exported
  await copyToClipboard(text)
  const copied = Buffer.byteLength(text)
  session.terminal.result(
    { name, size_bytes: copied },
    printableLine(`Copied ${name}${/^.{1,60}$/.test(text) ? `: ${text}` : ` (${formatBytes(copied)}).`}`),
  )
}

/** A text is pasted without its quotes, and a number with all its digits. */
function plainly(json: string): string {
  return /^".*"\s*$/.test(json) ? parseJson<string>(json) : json.trimEnd()
}

/** The store knows files by their hashes, so they are saved under their names first. */
export async function openFiles(session: Session, id: string, out?: string): Promise<void> {
  const job = await (await session.api()).get<JobView>(apiPath`/jobs/${id}`)
  if (Object.keys({ ...job.output_files, ...job.artifacts }).length === 0)
    throw new Failure(EXIT.failed, `The job has no files. "toolcrib show ${job.id}" prints its outputs.`)
  const path = resolve(out ?? mkdtempSync(join(tmpdir(), `toolcrib-${job.id.slice(-8)}-`)))
  prepareFolder(path)
  await session.showing('Saving', saveFiles(session, job, path))
  session.terminal.result({ path }, printableLine(path))
  openOnDesktop(session.terminal, path)
}
