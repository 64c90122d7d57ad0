import { createHash } from 'node:crypto'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { checkDatasetSize } from '../../model/data-files'
import type { Limits } from '../../model/limits'
import { isLoopback } from '../../model/loopback'
import { messageOf, Refusal } from '../../model/refusal'
import { EXIT, Failure } from '../failure'

const MOST_REDIRECTS = 10

/** What the ways of fetching a dataset share. */
export interface Fetching {
  /** Is deleted afterwards. */
  scratch: string
  limits: Limits
  signal: AbortSignal
  /** So far, over all files. */
  bytes: number
}

/** The part of a hub's dataset to take. */
export interface Selection {
  revision?: string
  file?: string
}

interface Asking {
  /** Makes it a POST. */
  json?: object
  /** Goes to the origin of the first address only. */
  authorization?: string
  /** The caller checks what comes against a checksum from elsewhere, so it may come unencrypted. */
  isChecked?: boolean
  /** What to do about a reply of 401, 403 or 404. */
  advice?: string
}

/** A query or a user name may be a credential. */
export const shownUrl = ({ origin, pathname }: URL): string => origin + pathname

/** The address in an environment variable, without a slash at its end. */
export function baseAddress(variable: string, usual: string): string {
  const text = process.env[variable]?.trim() || usual
  if (/^https?:$/.test(URL.parse(text)?.protocol ?? '')) return text.replace(/\/+$/, '')
  throw new Failure(EXIT.wrongCall, `${variable} is no address. Write it like ${usual}.`)
}

/** A token from the environment. Its value is in no message. */
export function tokenIn(variable: string): string | undefined {
  const token = process.env[variable]?.trim() || undefined
  if (token === undefined || /^[!-~]+$/.test(token)) return token
  throw new Failure(EXIT.wrongCall, `${variable} holds a space or a special character. Copy it again.`)
}

/** Follows redirects itself, as each step must be encrypted and must not get another's credentials. */
export async function request(start: URL, { signal }: Fetching, asking: Asking = {}): Promise<Response> {
  let [url, json] = [start, asking.json]
  for (let step = 0; step <= MOST_REDIRECTS; step++) {
    checkAddress(url, start, asking)
    const headers = new Headers({ 'Accept-Encoding': 'identity', 'User-Agent': 'toolcrib' })
    if (json) headers.set('Content-Type', 'application/json')
    if (asking.authorization && url.origin === start.origin)
      headers.set('Authorization', asking.authorization)
    const options = {
      headers,
      signal,
      redirect: 'manual',
      proxy: isLoopback(url.host) ? false : undefined,
    } as const
    const response = await fetch(url, {
      ...options,
      ...(json && { method: 'POST', body: JSON.stringify(json) }),
    }).catch((error) => {
      const reason = (error as NodeJS.ErrnoException).code ?? 'no connection'
      throw new Failure(
        EXIT.failed,
        `${url.origin} does not answer (${reason}). Check the address and the network.`,
      )
    })
    if (response.status === 200) return response
    await response.body?.cancel()
    const location = response.status < 400 && response.headers.get('Location')
    const next = location && URL.parse(location, url.href)
    if (!next) {
      const advice = [401, 403, 404].includes(response.status) && (asking.advice ?? 'Check the address.')
      throw new Failure(
        EXIT.failed,
        `${shownUrl(url)} answered ${response.status}. ${advice || 'Try again later.'}`,
      )
    }
    if (response.status < 307) json = undefined
    url = next
  }
  throw new Failure(EXIT.failed, `${shownUrl(start)} redirects more than ${MOST_REDIRECTS} times.`)
}

function checkAddress(url: URL, start: URL, { isChecked }: Asking): void {
  const isLocal = isLoopback(url.host)
  if (isLocal && !isLoopback(start.host))
    throw new Failure(EXIT.failed, `${shownUrl(start)} redirects to this machine, which is not followed.`)
  if (url.protocol === 'https:' || (url.protocol === 'http:' && (isLocal || isChecked))) return
  throw new Failure(
    EXIT.wrongCall,
    `${url.protocol}//${url.host} is not encrypted, so the data could be changed on its way. Use https, or for an http address give --sha256.`,
  )
}

/** What a file must hash to. */
export interface Digest {
  algorithm: 'sha256' | 'sha1' | 'md5'
  hex: string
  /** Is hashed first, as git does with a header. */
  prefix?: string
}

export async function checkDigest(
  file: string,
  name: string,
  { algorithm, hex, prefix }: Digest,
): Promise<void> {
  const found = await digestOf(file, algorithm, prefix)
  if (found === hex.toLowerCase()) return
  throw new Failure(
    EXIT.failed,
    `${name} is not the file that was expected: its ${algorithm} is ${found}, and not ${hex}. Nothing was added.`,
  )
}

export async function digestOf(file: string, algorithm: Digest['algorithm'], prefix = ''): Promise<string> {
  const hash = createHash(algorithm).update(prefix)
  for await (const chunk of Bun.file(file).stream()) hash.update(chunk)
  return hash.digest('hex')
}

/** Streams a reply to a new file in the scratch folder, within the limit. */
export async function save(response: Response, fetching: Fetching): Promise<{ from: string; size: number }> {
  const from = join(fetching.scratch, crypto.randomUUID())
  const before = fetching.bytes
  async function* chunks(): AsyncGenerator<Uint8Array> {
    checkDatasetSize(before + Number(response.headers.get('Content-Length')), 1, fetching.limits)
    for await (const chunk of response.body ?? []) {
      fetching.bytes += chunk.length
      checkDatasetSize(fetching.bytes, 1, fetching.limits)
      yield chunk
    }
  }
  await writeFile(from, chunks(), { flag: 'wx' }).catch((error) => {
    if (error instanceof Refusal) throw error
    const reason = (error as NodeJS.ErrnoException).code ?? messageOf(error)
    throw new Failure(EXIT.failed, `The download broke off (${reason}). Nothing was added.`)
  })
  return { from, size: fetching.bytes - before }
}
