import { afterAll, afterEach, describe, expect, test } from 'bun:test'
import { chmodSync, existsSync, readFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { temporaryFolder, writeFiles } from '../../tests/support/folders'
import { DEFAULT_LIMITS } from '../model/limits'
import { cloneGit, isGitUrl } from './git'
import { parseRemote } from './git-url'
import { commitAll, contentOf, git, refusalOf } from './sources.test-support'

const repository = temporaryFolder({ state: 'first' })
const first = commitAll(repository)
git(repository, 'tag', '--annotate', '--message=One', 'v1')
git(repository, 'branch', 'release/old')
writeFiles(repository, { state: 'second' })
const second = commitAll(repository)

async function clone(source, limits = {}) {
  const into = temporaryFolder()
  const reply = await cloneGit(source, into, { ...DEFAULT_LIMITS, ...limits })
  return { ...reply, files: contentOf(into) }
}

const messageFor = async (source, limits = {}) => (await refusalOf(clone(source, limits))).message

const { PATH } = process.env
afterEach(() => {
  process.env.PATH = PATH
  delete process.env.GIT_CONFIG_GLOBAL
})

test('URLs are told from folders and zips', () => {
  const urls = ['https://h/a', 'git+ssh://git@h/a', 'git@h:a/b.git', 'file:///a', '../bare.git']
  expect([...urls, 'bolts', './a.zip', 'bolts@1.0.0', 'a/.git', 'ext::a'].filter(isGitUrl)).toEqual(urls)
})

test.each([
  ['https://me:secret@host/a.git?private_token=secret', 'https://host/a.git'],
  ['https://secret@host/a', 'https://host/a'],
  ['git+ssh://git:secret@host:22/a', 'ssh://git@host:22/a'],
])('%s is recorded without its secret', (url, safeUrl) => {
  expect(parseRemote(url, undefined).safeUrl).toBe(safeUrl)
})

test('the default branch is taken when no ref is given', async () => {
  const url = `file://${repository}`
  expect(await clone({ url })).toEqual({ commit: second, safeUrl: url, files: { state: 'second' } })
  expect((await clone({ url: `${url}#v1` })).commit).toBe(first)
})

test.each([
  ['branch', 'release/old'],
  ['tag', 'v1'],
  ['commit', first],
  ['shortened commit', first.slice(0, 8)],
])('a ref may be a %s', async (_kind, ref) => {
  expect(await clone({ url: repository, ref })).toMatchObject({ commit: first, files: { state: 'first' } })
})

test.each(['nope', 'abcdef12', 'a'.repeat(40)])('the unknown ref %s is named', async (ref) => {
  expect(await messageFor({ url: repository, ref })).toContain(`has no branch, tag or commit "${ref}"`)
})

test('options, refspecs and helper transports are refused', async () => {
  for (const url of ['--upload-pack=true', 'ext::true', 'ssh://-oOption/a', 'ftp://127.0.0.1/a']) {
    expect(await messageFor({ url })).toStartWith('This is not a git URL.')
  }
  for (const ref of ['--upload-pack=true', 'main:other', 'main~1']) {
    expect(await messageFor({ url: repository, ref })).toContain('is not the name of a branch')
  }
})

test('no repository, an empty one and a missing git each have their message', async () => {
  const folder = temporaryFolder()
  expect(await messageFor({ url: folder })).toContain('does not appear to be a git repository')
  git(folder, 'init')
  expect(await messageFor({ url: folder })).toContain('has no commit on its default branch')
  process.env.PATH = folder
  expect(await messageFor({ url: repository })).toContain('needs git')
})

test('content that is kept elsewhere is refused, not left out', async () => {
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 9\n`
  const url = temporaryFolder({ 'table.csv': pointer })
  commitAll(url)
  expect(await messageFor({ url })).toStartWith('"table.csv" is kept in Git LFS')
  git(url, 'update-index', '--add', '--cacheinfo', `160000,${first},vendor`)
  git(url, 'commit', '--message=Submodule')
  expect(await messageFor({ url })).toStartWith('"vendor" is a submodule')
})

test("the user's hooks and filters do not run, and line ends stay as committed", async () => {
  const home = temporaryFolder()
  writeFiles(home, {
    config: `[core]\nhooksPath = ${home}\nautocrlf = true\n[filter "shout"]\nsmudge = tr a-z A-Z\n`,
    'post-index-change': `#!/bin/sh\ntouch ${home}/ran\n`,
  })
  chmodSync(join(home, 'post-index-change'), 0o755)
  const url = temporaryFolder({ '.gitattributes': 'a filter=shout eol=crlf\n', a: 'one\n' })
  commitAll(url)
  process.env.GIT_CONFIG_GLOBAL = join(home, 'config')
  expect((await clone({ url })).files.a).toBe('one\n')
  expect(existsSync(join(home, 'ran'))).toBe(false)
})

describe('over HTTP', () => {
  const TOKEN = 's3cr3t/t0ken$'
  const servers = []
  afterAll(() => Promise.all(servers.map((server) => server.stop(true))))

  function serve(fetch) {
    servers.push(Bun.serve({ hostname: '127.0.0.1', port: 0, fetch }))
    return servers.at(-1).url.origin
  }

  const challenge = () =>
    new Response('', { status: 401, headers: { 'WWW-Authenticate': 'Basic realm="git"' } })

  const origin = serve(async (request) => {
    const { pathname, search } = new URL(request.url)
    if (pathname.startsWith('/short/')) return Response.redirect(`/a.git/info/refs${search}`)
    if (!atob(request.headers.get('authorization')?.slice(6) ?? '').endsWith(`:${TOKEN}`)) return challenge()
    const isListing = request.method === 'GET'
    const command = [
      'git',
      'upload-pack',
      '--stateless-rpc',
      ...(isListing ? ['--advertise-refs'] : []),
      repository,
    ]
    const { stdout } = Bun.spawnSync(command, { stdin: new Blob([await request.bytes()]), env: { PATH } })
    return new Response(new Blob([isListing ? '001e# service=git-upload-pack\n0000' : '', stdout]), {
      headers: { 'Content-Type': `application/x-git-upload-pack-${isListing ? 'advertisement' : 'result'}` },
    })
  })
  const url = `${origin}/a.git`
  const urlWith = (password) => url.replace('//', `//me:${encodeURIComponent(password)}@`)

  test('a token opens the repository and is neither an argument nor stored', async () => {
    const spy = temporaryFolder()
    writeFiles(spy, {
      git: `#!/bin/sh\necho "$@" >> ${spy}/calls\nexec ${Bun.which('git')} "$@"\n`,
      config: `[credential]\nhelper = store --file ${spy}/stored\n`,
    })
    chmodSync(join(spy, 'git'), 0o755)
    process.env.PATH = spy + delimiter + PATH
    process.env.GIT_CONFIG_GLOBAL = join(spy, 'config')

    for (const source of [{ url, token: TOKEN }, { url: urlWith(TOKEN) }]) {
      expect(await clone(source)).toEqual({ commit: second, safeUrl: url, files: { state: 'second' } })
    }
    const calls = readFileSync(join(spy, 'calls'), 'utf8')
    expect(calls).toContain('--depth=1')
    expect(calls).not.toContain('s3cr3t')
    expect(existsSync(join(spy, 'stored'))).toBe(false)
  })

  test('a commit is found on a host that serves none by its id', async () => {
    const unnamed = temporaryFolder()
    git(unnamed, 'clone', '--bare', '--single-branch', '--no-tags', repository, '.')
    git(unnamed, 'update-server-info')
    const plainFiles = serve(async (request) => {
      const file = Bun.file(join(unnamed, new URL(request.url).pathname))
      return (await file.exists()) ? new Response(file) : new Response('', { status: 404 })
    })
    expect((await clone({ url: plainFiles })).commit).toBe(second)
    expect((await clone({ url: plainFiles, ref: first })).commit).toBe(first)
  })

  test('a missing or wrong token is refused without being repeated', async () => {
    for (const source of [{ url }, { url, token: 'wrong' }, { url: urlWith('wrong') }]) {
      expect(await messageFor(source)).toBe(
        `${url} refused access. Check the URL, and give a token or ssh key that may read it.`,
      )
    }
  })

  test('the token follows a redirect on its own origin only', async () => {
    expect((await clone({ url: `${origin}/short`, token: TOKEN })).commit).toBe(second)
    const mover = serve((request) => Response.redirect(`${url}/info/refs${new URL(request.url).search}`))
    expect(await messageFor({ url: `${mover}/a.git`, token: TOKEN })).toContain('refused access')
  })

  test('a host that never answers ends at the time limit', async () => {
    const silent = serve(() => new Promise(() => {}))
    expect(await messageFor({ url: silent }, { gitSeconds: 0.3 })).toContain('TOOLCRIB_MAX_GIT_SECONDS')
  })
})
