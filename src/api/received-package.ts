import { rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Engine } from '../engine/engine'
import type { Asker } from '../engine/packages/examine'
import type { Source } from '../engine/packages/source-copy'
import { readEnvFile } from '../model/env-file'
import { Refusal } from '../model/refusal'
import { outlastsReply } from './access/audit'
import { receiveFile } from './multipart'
import { replyWithLog } from './replies'
import type { Call } from './route'
import type { GitSourceBody } from './schemas/packages'

type AnyCall = Pick<Call<string, unknown, unknown>, 'engine' | 'user' | 'context'>

/** Does slow work on a package. A caller that accepts `text/event-stream` sees its log as it goes. */
export function workOnPackage<T>(
  { engine, user, context }: AnyCall,
  work: (asker: Asker) => Promise<T>,
): Promise<T> | Response {
  if (!context.req.header('accept')?.includes('text/event-stream')) return work({ owner: user })
  return replyWithLog((onLog) => outlastsReply(context.req.raw, work({ owner: user, onLog })), engine.onFault)
}

/** As `workOnPackage`, on the zip that the request holds. A field `env` lends secrets, as a `.env` file's text. */
export async function workOnZip<T>(
  call: AnyCall,
  work: (source: Source, asker: Asker, fields: Map<string, string>) => Promise<T>,
): Promise<T | Response> {
  const path = join(call.engine.store.presence.scratch, `${crypto.randomUUID()}.zip`)
  const remove = (): Promise<void> => rm(path, { force: true })
  const { filename, fields, secrets } = await receiveZip(call.engine, call.context.req.raw, path).catch(
    async (error) => {
      await remove()
      throw error
    },
  )
  return workOnPackage(call, (asker) =>
    work(
      { kind: 'zip', path, filename, ofFolder: fields.get('source') === 'folder' },
      { ...asker, secrets },
      fields,
    ).finally(remove),
  )
}

/** The repository that a body names. A path or ssh would lend the caller the server's own files and keys. */
export function gitSource({ caller, body }: Call<never, unknown, GitSourceBody>): Source {
  const { git_url: url, git_ref, git_token } = body
  if (!caller.isAdmin && !/^\s*(git\+)?https?:\/\//i.test(url)) {
    throw new Refusal(
      'forbidden',
      "Only an administrator may fetch with the server's own files or ssh keys. Give an https:// URL, with a token if the repository is private.",
    )
  }
  return { kind: 'git', url, ref: git_ref || undefined, token: git_token || undefined }
}

async function receiveZip(
  { settings }: Engine,
  request: Request,
  path: string,
): Promise<{ filename: string; fields: Map<string, string>; secrets?: Record<string, string> }> {
  const { filename, fields } = await receiveFile(request, settings.limits, 'archiveBytes', (content) =>
    writeFile(path, content),
  )
  const text = fields.get('env')
  if (text === undefined) return { filename, fields }
  const { values, problems } = readEnvFile(text.replaceAll('\r\n', '\n'))
  if (problems.length > 0)
    throw Refusal.ofProblems(problems.map(({ message }) => ({ path: 'env', message: `.env: ${message}` })))
  return { filename, fields, secrets: Object.fromEntries(values) }
}
