import { beforeAll, expect, test } from 'bun:test'
import { cpSync, existsSync, readdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { $ } from 'bun'
import { cliWith } from './cli.test-support'
import { commitAll } from './support/cli'
import { eventually } from './support/eventually'
import { temporaryFolder } from './support/folders'
import { startTestServer } from './support/server'

const CHECKOUT = join(import.meta.dir, '..')
const TEN_MINUTES = 600_000

// As a user's shell has it: `npm test` fills the environment with this checkout's paths.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  ),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
}

/** A repository of the working tree's files, so that what is not committed yet is tested too. */
const repository = temporaryFolder()

beforeAll(async () => {
  const listed = await $`git ls-files -z --cached --others --exclude-standard`.cwd(CHECKOUT).text()
  for (const file of listed.split('\0').filter((name) => name && existsSync(join(CHECKOUT, name)))) {
    cpSync(join(CHECKOUT, file), join(repository, file))
  }
  await commitAll(repository)
})

async function install(source: string, folderName: string, flags: string[]): Promise<string> {
  const folder = join(temporaryFolder({ [`${folderName}/package.json`]: '{}' }), folderName)
  await $`npm install --prefix ${folder} ${flags} ${source}`.cwd(folder).env(env).quiet()
  return folder
}

async function expectMainJob(folder: string, command: string): Promise<void> {
  const options = {
    command: [join(folder, command)],
    home: temporaryFolder(),
    cwd: folder,
  }
  const cli = cliWith(options)
  await cli.json(['new', 'bar'])
  expect((await cli.json(['deploy', 'bar'])).deployment_qualified).toBe(true)

  const server = await startTestServer({ ...options, home: temporaryFolder(), examples: true })
  try {
    const served = cliWith({ ...options, home: server.home })
    await eventually(async () => (await served.json(['list', 'bolted-joint'])).total > 0)
    // M10 × 1.5 under 10 kN, on the diameter d − 0.9382 p.
    const { stdout } = await served.run(['run', 'bolted-joint', 'tension', 'diameter=10 mm', 'force=10 kN'])
    expect(stdout).toMatch(/^stress +172\.4 MPa$/m)

    const page = await (await fetch(server.url)).text()
    const asset = async (pattern: RegExp) => fetch(server.url + page.match(pattern)?.[1])
    expect((await asset(/src="([^"]+\.js)"/)).headers.get('Content-Type')).toContain('javascript')
    // Tailwind makes this rule only when it finds the sources, which here lie under node_modules.
    expect(await (await asset(/href="([^"]+\.css)"/)).text()).toContain('.flex{')
  } finally {
    await server.stop()
  }
}

test(
  'the packed package holds the dashboard and no tests, and works with no install scripts in a path with a space',
  async () => {
    const clone = temporaryFolder()
    await $`git clone -q ${repository} ${clone}`
    symlinkSync(join(CHECKOUT, 'node_modules'), join(clone, 'node_modules'))
    await $`npm run prepublishOnly && npm pack`.cwd(clone).env(env).quiet()
    const tarball = readdirSync(clone).find((name) => name.endsWith('.tgz')) ?? ''

    const folder = await install(join(clone, tarball), 'my tools', ['--ignore-scripts'])
    const files = [...new Bun.Glob('**').scanSync({ cwd: join(folder, 'node_modules/toolcrib'), dot: true })]
    expect(files).toContain('dist/web/index.html')
    const ours = files.filter((file) => !file.startsWith('node_modules/'))
    expect(ours.filter((file) => /^tests\/|\.test[.-]|\/test_.*\.py$|\.pyc$|\.snap$/.test(file))).toEqual([])
    await expectMainJob(folder, 'node_modules/.bin/toolcrib')
  },
  TEN_MINUTES,
)

// With a script such as `prepack` or `prepare`, npm links a global install to a clone that it then deletes.
test(
  'a git URL installs globally and works',
  async () =>
    expectMainJob(await install(`git+${pathToFileURL(repository)}`, 'prefix', ['--global']), 'bin/toolcrib'),
  TEN_MINUTES,
)
