import { readdirSync, statSync } from 'node:fs'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describeLimit, type Limits } from '../model/limits'
import { Refusal } from '../model/refusal'
import { exportCommit, outputOf } from './git-export'
import { type Git, gitProgram } from './git-program'
import { parseRemote } from './git-url'
import { overLimit } from './refusals'

export { isGitUrl } from './git-url'

export interface GitSource {
  url: string
  /** A branch, a tag or a commit. The default branch if left out. */
  ref?: string | null
  token?: string | null
}

const SIZE_CHECK_MS = 200
const COMMIT_ID = /^[0-9a-f]{4,40}$/i
/** What git would read as an option, a refspec or a revision expression. */
const NOT_A_REF = /^[-+]|[\s\p{Cc}:*?[\\^~]|\.\.|@\{/u
const UNKNOWN_REF = /couldn't find remote ref|not our ref|unadvertised object|invalid refspec/i
const NOT_ADMITTED =
  /Authentication failed|could not read (Username|Password)|Permission denied|error: 40[13]/i

/** Writes the files of one commit to `into`. Neither the reply nor a refusal holds a token or password. */
export async function cloneGit(
  source: GitSource,
  into: string,
  limits: Limits,
): Promise<{ commit: string; safeUrl: string }> {
  const { safeUrl, credentials, ref: refInUrl } = parseRemote(source.url.trim(), source.token?.trim())
  const ref = source.ref?.trim() || refInUrl || 'HEAD'
  if (NOT_A_REF.test(ref)) {
    throw new Refusal('invalid', `${JSON.stringify(ref)} is not the name of a branch, a tag or a commit.`)
  }

  const repository = await mkdtemp(join(tmpdir(), 'toolcrib-git-'))
  const control = new AbortController()
  const timeLimit = setTimeout(() => {
    const message = `Fetching ${safeUrl} took more seconds than ${describeLimit(limits, 'gitSeconds')}.`
    control.abort(new Refusal('invalid', message))
  }, limits.gitSeconds * 1000)
  // Git cannot cap a download, so it is watched.
  const sizeWatch = setInterval(() => {
    if (fetchedBytes(repository) > limits.archiveBytes + limits.unpackedBytes)
      control.abort(overLimit(limits, 'unpackedBytes'))
  }, SIZE_CHECK_MS)

  try {
    const git = gitProgram(repository, credentials, control.signal)
    await outputOf(git, ['init', '--quiet', '--bare', '--template='])
    const commit = await fetchCommit(git, safeUrl, ref)
    await exportCommit(git, repository, commit, into, limits)
    return { commit, safeUrl }
  } finally {
    clearTimeout(timeLimit)
    clearInterval(sizeWatch)
    await rm(repository, { recursive: true, force: true, maxRetries: 3 })
  }
}

async function fetchCommit(git: Git, url: string, ref: string): Promise<string> {
  const fetch = ['fetch', '--quiet', '--no-tags', '--no-recurse-submodules']
  let wanted = 'FETCH_HEAD'
  let reply = await git([...fetch, '--depth=1', '--', url, ref])
  if (!reply.ok && /does not support shallow/.test(reply.stderr))
    reply = await git([...fetch, '--', url, ref])
  if (!reply.ok && UNKNOWN_REF.test(reply.stderr) && COMMIT_ID.test(ref)) {
    // A shortened id can only be looked up in the history, and some hosts serve no commit by its id.
    wanted = ref
    reply = await git([...fetch, '--', url, '+refs/heads/*:refs/heads/*', '+refs/tags/*:refs/tags/*'])
  }
  if (!reply.ok) throw UNKNOWN_REF.test(reply.stderr) ? unknownRef(url, ref) : fetchFailure(url, reply.stderr)

  const found = await git(['rev-parse', '--verify', '--quiet', `${wanted}^{commit}`])
  if (!found.ok) throw unknownRef(url, ref)
  return found.stdout.trim()
}

function unknownRef(url: string, ref: string): Refusal {
  const message =
    ref === 'HEAD'
      ? `${url} has no commit on its default branch. Push one, or name a branch.`
      : `${url} has no branch, tag or commit "${ref}". Check the name, and that it was pushed.`
  return new Refusal('invalid', message)
}

function fetchFailure(url: string, stderr: string): Refusal {
  if (NOT_ADMITTED.test(stderr)) {
    return new Refusal(
      'invalid',
      `${url} refused access. Check the URL, and give a token or ssh key that may read it.`,
    )
  }
  const lines = stderr
    .split('\n')
    .filter((line) => line.trim() !== '' && !/^(warning|hint|remote):/i.test(line))
  const reason = (lines[0] ?? 'git gave no reason').trim().replace(/^(fatal|error): |\.$/g, '')
  return new Refusal('invalid', `${url} could not be fetched: ${reason}. Check the URL.`)
}

function fetchedBytes(repository: string): number {
  const packs = join(repository, 'objects/pack')
  try {
    return readdirSync(packs).reduce((sum, name) => sum + statSync(join(packs, name)).size, 0)
  } catch {
    // The folder is not made yet, or git has just renamed a pack. The next look will see it.
    return 0
  }
}
