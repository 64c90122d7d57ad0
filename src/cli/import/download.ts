import { describeLimit, type Limits } from '../../model/limits'
import { messageOf } from '../../model/refusal'
import { EXIT, Failure } from '../failure'
import type { NamedFile } from '../multipart'

const FILE_NAME = /\.(py|ipynb|xlsx|zip|json|ya?ml)$/i

/** Fetched here, so that a server is never made to. Null when the address is no file, and so may be a repository. */
export async function download(
  address: string,
  limits: Limits,
): Promise<(NamedFile & { url: string }) | null> {
  const url = URL.parse(address)
  if (!url) throw new Failure(EXIT.wrongCall, 'The source is not a valid URL.')
  const last = url.pathname.split('/').findLast(Boolean) ?? url.hostname
  const isFile = FILE_NAME.test(last)
  // Without its query and user, which may hold a secret.
  const shown = url.origin + url.pathname
  const refusal = (cause: string): Failure => new Failure(EXIT.wrongCall, `Cannot fetch ${shown}: ${cause}.`)
  const chunks: Uint8Array<ArrayBuffer>[] = []
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(limits.gitSeconds * 1000) })
    const type = response.headers.get('content-type') ?? ''
    if (!isFile && !(response.ok && /json|ya?ml|text\/plain|openapi/i.test(type))) return null
    if (!response.ok) throw refusal(`it answered ${response.status}. Check the address`)
    if (/text\/html/i.test(type)) throw refusal('it is a web page. Give the address of the raw file')
    let size = 0
    for await (const chunk of response.body ?? []) {
      size += chunk.length
      if (size > limits.archiveBytes) throw refusal(`it is over ${describeLimit(limits, 'archiveBytes')}`)
      chunks.push(chunk)
    }
    const name = isFile ? last : `${last}.${/json/i.test(type) ? 'json' : 'yaml'}`
    return { name: name.replaceAll('%20', ' '), content: new Blob(chunks), url: shown }
  } catch (error) {
    throw error instanceof Failure ? error : refusal(messageOf(error).replace(/[.?]$/, ''))
  }
}
