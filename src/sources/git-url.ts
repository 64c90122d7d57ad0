import { resolve } from 'node:path'
import { Refusal } from '../model/refusal'
import { percentDecoded } from '../model/url-text'

const WITH_SCHEME = /^(git\+)?(https?|ssh|git|file):\/\//i
/** The short form for ssh, `git@host:path`. */
const SCP_FORM = /^\w[\w.-]*@\w[\w.-]*:(?!:)[^\s@]+$/

export interface Credentials {
  /** The only scheme, host and port that they are given to. */
  origin: string
  username: string
  password: string
}

export interface GitRemote {
  /** Holds no secret, so git's arguments, messages and records may all show it. */
  safeUrl: string
  credentials: Credentials | null
  /** From a URL that ends in `#ref`. */
  ref: string | null
}

/** Whether a deploy target names a repository, rather than a folder or a zip. */
export function isGitUrl(text: string): boolean {
  return WITH_SCHEME.test(text) || SCP_FORM.test(text) || /[^/]\.git\/?$/.test(text)
}

/** Parts a URL from its secrets. Refusals never repeat the URL, as it may hold one. */
export function parseRemote(text: string, token: string | undefined): GitRemote {
  if (/\p{Cc}/u.test(text + (token ?? ''))) throw badUrl('The git URL or token has a control character.')
  if (SCP_FORM.test(text)) return { safeUrl: text, credentials: null, ref: null }
  if (!WITH_SCHEME.test(text)) {
    if (text === '' || /^-|^[^/]*[:@]/.test(text)) throw badUrl('This is not a git URL.')
    return { safeUrl: resolve(text), credentials: null, ref: null }
  }
  const url = URL.parse(text.replace(/^git\+/i, ''))
  if (!url || url.hostname.startsWith('-') || url.username.startsWith('-'))
    throw badUrl('This is not a git URL.')

  const isHttp = url.protocol.startsWith('http')
  const credentials = isHttp ? credentialsOf(url, token) : null
  const ref = decode(url.hash.slice(1)) || null
  if (isHttp) url.username = ''
  url.password = ''
  url.search = ''
  url.hash = ''
  return { safeUrl: url.href, credentials, ref }
}

function credentialsOf(url: URL, token: string | undefined): Credentials | null {
  const [username, password] = [decode(url.username), decode(url.password)]
  if (!token && !username && !password) return null
  // GitHub and GitLab take any user name beside a token. Bitbucket asks for this one.
  return { origin: url.origin, username: username || 'x-token-auth', password: token || password }
}

function decode(part: string): string {
  const decoded = percentDecoded(part)
  return /\p{Cc}/u.test(decoded) ? part : decoded
}

function badUrl(cause: string): Refusal {
  const forms = 'https://host/path, ssh://host/path, git@host:path or the path of a local repository'
  return new Refusal('invalid', `${cause} Use ${forms}.`)
}
