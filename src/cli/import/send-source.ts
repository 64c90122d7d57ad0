import { readdirSync, readFileSync, statSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import type { RequestOptions } from '../../client/api-client'
import { readSettings } from '../../engine/settings'
import type { ImportOptions } from '../../model/imports'
import { mentionedBy } from '../../model/mentions'
import { decodeText, textOrRefuse } from '../../model/text'
import { isGitUrl } from '../../sources/git-url'
import { EXIT, Failure } from '../failure'
import { asZip, envFileOf } from '../local-package'
import { multipart, type NamedFile } from '../multipart'
import { download } from './download'

/** Makes the request anew for each answer to a question. */
export type Sender = (options: ImportOptions) => { route: string; request: RequestOptions }

export interface SourceFlags {
  command?: string
  ref?: string
  /** A file of secrets, lent to the check. */
  env?: string
}

const CODE = /\.(py|ipynb)$/i
/** What says which libraries a script needs. */
const DECLARATIONS = /^(requirements\.txt|pyproject\.toml)$/i

export async function senderFor(source: string | undefined, flags: SourceFlags): Promise<Sender> {
  const { command, ref } = flags
  if (command !== undefined && source === undefined) {
    refuseUnused({ '--ref': ref, '--env': flags.env }, 'a program')
    const words = command.trim().split(/\s+/)
    return (options) => ({ route: '/imports/from-command', request: { body: { command: words, options } } })
  }
  if (source === undefined || command !== undefined)
    throw new Failure(EXIT.wrongCall, 'Name one source: a file, folder, zip or URL, or --command NAME.')

  const lent = flags.env && textOrRefuse(readFileSync(flags.env), flags.env, { isSecret: true })
  const mayBeFile = ref === undefined && /^https?:\/\//i.test(source) && !/\.git\/?(#.*)?$/.test(source)
  const downloaded = mayBeFile ? await download(source, readSettings().limits) : null
  if (downloaded) return upload(downloaded, { url: downloaded.url, env: lent })
  if (isGitUrl(source) || ref !== undefined) {
    refuseUnused({ '--env': flags.env }, 'a repository. Clone it, and import the folder')
    // The server has another working folder.
    const url = source.includes(':') ? source : resolve(source)
    const git = { git_url: url, git_ref: ref, git_token: process.env.TOOLCRIB_GIT_TOKEN?.trim() || undefined }
    return (options) => ({ route: '/imports/from-git', request: { body: { ...git, options } } })
  }
  return localSender(resolve(source), source, lent)
}

function refuseUnused(flags: Record<string, string | undefined>, source: string): void {
  for (const [flag, value] of Object.entries(flags))
    if (value !== undefined) throw new Failure(EXIT.wrongCall, `${flag} does nothing for ${source}.`)
}

function upload(file: NamedFile, fields: Record<string, string | undefined>, fixed?: ImportOptions): Sender {
  const given = Object.entries(fields).filter((field): field is [string, string] => field[1] !== undefined)
  return (options) => ({
    route: '/imports/from-file',
    request: multipart(file, {
      ...Object.fromEntries(given),
      options: JSON.stringify({ ...options, ...fixed }),
    }),
  })
}

async function localSender(path: string, shown: string, lent?: string): Promise<Sender> {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats?.isFile() && !stats?.isDirectory())
    throw new Failure(EXIT.wrongCall, `There is no file or folder "${shown}".`)
  const name = basename(path)
  if (stats.isDirectory()) {
    const { content } = await asZip(path)
    return upload(
      { name: `${name}.zip`, content },
      { source: 'folder', env: lent ?? (await envFileOf(path)) },
    )
  }
  const used = CODE.test(name) ? usedBy(path) : new Set([name])
  if (used.size === 1) return upload({ name, content: Bun.file(path) }, { env: lent })
  const { content } = await asZip(dirname(path), { leaveOut: (file) => !used.has(file.replace(/\/.*/s, '')) })
  return upload({ name: `${name}.zip`, content }, { source: 'folder', env: lent }, { file: name })
}

/** The file, and the names beside it that it may use. The rest of a Downloads folder is nobody's business. */
function usedBy(path: string): Set<string> {
  const folder = dirname(path)
  const beside = readdirSync(folder).filter((name) => !name.startsWith('.'))
  const used = new Set([basename(path)])
  for (const name of used) {
    for (const file of codeIn(join(folder, name))) {
      const mentions = mentionedBy(decodeText(readFileSync(file)))
      for (const other of beside) if (mentions(other)) used.add(other)
    }
  }
  return used.union(new Set(beside.filter((name) => DECLARATIONS.test(name))))
}

function codeIn(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats?.isDirectory()) return stats?.isFile() && CODE.test(path) ? [path] : []
  return [...new Bun.Glob('**/*.py').scanSync({ cwd: path, absolute: true })]
}
