import { afterAll, beforeAll, expect, test } from 'bun:test'
import { readFileSync, readlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { type Files, temporaryFolder } from '../../../tests/support/folders'
import { install } from './install'

const PATH = `${dirname(process.execPath)}:${process.env.PATH}`

/** A registry that has `washer` 1.0.0 and 1.1.0, and notes what it is asked for. */
function startRegistry() {
  const asked: string[] = []
  const server = Bun.serve({
    hostname: '127.0.0.1',
    port: 0,
    async fetch({ url }) {
      const { pathname, origin } = new URL(url)
      asked.push(pathname)
      const version = /^\/washer\/-\/washer-(.*)\.tgz$/.exec(pathname)?.[1]
      if (version) {
        const files = {
          'package/package.json': JSON.stringify({ name: 'washer', version }),
          'package/index.js': `export default '${version}'`,
        }
        return new Response(await new Bun.Archive(files, { compress: 'gzip' }).bytes())
      }
      if (pathname !== '/washer') return new Response('{}', { status: 404 })
      const versions = ['1.0.0', '1.1.0'].map((version) => [
        version,
        { name: 'washer', version, dist: { tarball: `${origin}/washer/-/washer-${version}.tgz` } },
      ])
      return Response.json({
        name: 'washer',
        'dist-tags': { latest: '1.1.0' },
        versions: Object.fromEntries(versions),
      })
    },
  })
  return { asked, server, url: server.url.href }
}

const [users, apps] = [startRegistry(), startRegistry()]
const environment = { ...process.env }
const SETTINGS = {
  NPM_CONFIG_REGISTRY: users.url,
  BUN_INSTALL_CACHE_DIR: temporaryFolder(),
  SERVER_TOKEN: 'of-the-server',
}
beforeAll(() => Object.assign(process.env, SETTINGS))
afterAll(async () => {
  for (const name of Object.keys(SETTINGS)) {
    if (name in environment) process.env[name] = environment[name]
    else delete process.env[name]
  }
  await Promise.all([users.server.stop(true), apps.server.stop(true)])
})

function appWith(manifest: object, files: Files = {}) {
  const npmrc = `registry=${apps.url}\n@because:registry=${apps.url}\n`
  return temporaryFolder({ 'package.json': JSON.stringify(manifest), '.npmrc': npmrc, ...files })
}

const printed = async (folder: string) =>
  (await Bun.$`${process.execPath} index.tsx`.cwd(folder).text()).trim()

test('an app that needs only the kit and Hono asks no registry, and its alias @* falls through', async () => {
  const compilerOptions = {
    jsx: 'react-jsx',
    jsxImportSource: 'hono/jsx',
    baseUrl: '.',
    paths: { '@*': ['src/shared/*'] },
  }
  const folder = appWith(
    {
      dependencies: { '@because/hype': '*', forge: '*', hono: '^4' },
      devDependencies: { washer: '*' },
      peerDependencies: { typescript: '^5' },
    },
    {
      'tsconfig.json': JSON.stringify({ compilerOptions }),
      'node_modules/@team/scoped/index.js': 'export default "package"',
      'src/shared/word.ts': 'export default "shared"',
      'index.tsx': `import scoped from '@team/scoped'; import word from '@word'
        console.log(String(<b>{word}</b>), scoped)`,
    },
  )
  expect(await install(folder, PATH)).toMatchObject({ dependencies: [], lock: null })
  expect(await printed(folder)).toBe('<b>shared</b> package')
  for (const name of ['@because/hype', 'hype']) {
    expect(readlinkSync(join(folder, 'node_modules', name))).toBe(join(import.meta.dir, '../../../kit/hype'))
  }
  expect([users.asked, apps.asked]).toEqual([[], []])
})

test("the rest comes from the user's registry, at the versions of the app's lock file", async () => {
  const dependencies = { '@because/hype': '*', washer: '^1.0.0' }
  const lock = JSON.stringify({
    lockfileVersion: 1,
    workspaces: { '': { name: 'desk', dependencies, devDependencies: { absent: '*' } } },
    packages: {
      '@because/hype': ['@because/hype@0.0.2', `${apps.url}@because/hype/-/hype-0.0.2.tgz`, {}, ''],
      absent: ['absent@1.0.0', `${apps.url}absent/-/absent-1.0.0.tgz`, {}, ''],
      washer: ['washer@1.0.0', `${apps.url}washer/-/washer-1.0.0.tgz`, {}, ''],
    },
  })
  const manifest = { dependencies, devDependencies: { absent: '*' }, scripts: { postinstall: 'env > seen' } }
  const code = { 'index.tsx': 'import washer from "washer"; console.log(washer)' }
  const folder = appWith(manifest, { ...code, 'bun.lock': lock })
  const installed = await install(folder, PATH)
  expect([installed.dependencies, await printed(folder)]).toEqual([['washer==1.0.0'], '1.0.0'])
  expect(installed.lock).not.toContain('127.0.0.1')
  expect(readFileSync(join(folder, 'bun.lock'), 'utf8')).toBe(lock)
  expect(readFileSync(join(folder, 'seen'), 'utf8')).not.toContain('of-the-server')

  expect((await install(appWith(manifest, code), PATH)).dependencies).toEqual(['washer==1.1.0'])
  expect((await install(appWith(manifest, code), PATH, installed.lock)).dependencies).toEqual([
    'washer==1.0.0',
  ])
  expect(apps.asked).toEqual([])
  expect(users.asked.filter((path) => !path.startsWith('/washer'))).toEqual([])
})

test('a dependency that cannot be had is named', async () => {
  await expect(install(appWith({ dependencies: { absent: '*' } }), PATH)).rejects.toThrow(
    /cannot be installed: .*absent/,
  )
})
