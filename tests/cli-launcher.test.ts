import { expect, test } from 'bun:test'
import { cpSync, mkdirSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { LAUNCHER, runCli } from './support/cli'
import { type Files, temporaryFolder } from './support/folders'

const PLATFORM = `@oven/bun-${process.platform}-${process.arch === 'arm64' ? 'aarch64' : process.arch}`
const WITHOUT_SCRIPTS = {
  'node_modules/bun/package.json': '{}',
  'node_modules/bun/bin/bun.exe': 'placeholder',
}

/** An install of the real launcher in front of `main`, with dependencies hoisted above it. */
function install(files: Files, main = '', bunPackages: string[] = []) {
  const root = temporaryFolder({
    ...files,
    ...Object.fromEntries(bunPackages.map((name) => [`node_modules/${name}/package.json`, '{}'])),
    'node_modules/toolcrib/package.json': '{"type": "module"}',
    'node_modules/toolcrib/src/cli/start.ts': main,
  })
  for (const name of bunPackages) {
    mkdirSync(join(root, 'node_modules', name, 'bin'))
    symlinkSync(process.execPath, join(root, 'node_modules', name, 'bin/bun'))
  }
  cpSync(dirname(LAUNCHER), join(root, 'node_modules/toolcrib/bin'), { recursive: true })
  return { command: ['node', join(root, 'node_modules/toolcrib/bin/toolcrib.js')] }
}

const installWith = (main: string) => install(WITHOUT_SCRIPTS, main, [PLATFORM, `${PLATFORM}-musl`])

test('finds a hoisted Bun whose install script never ran, and passes arguments and the exit code', async () => {
  const args = ['--', '--watch', '', 'two words']
  const { code, stdout } = await runCli(
    args,
    installWith('console.log(JSON.stringify(Bun.argv.slice(3))); process.exit(7)'),
  )
  expect([code, JSON.parse(stdout)]).toEqual([7, args])
})

test('ends by the signal that ended Bun', async () => {
  const { code } = await runCli(
    [],
    installWith('process.kill(process.pid, "SIGTERM"); await Bun.sleep(60_000)'),
  )
  expect(code).toBe(128 + 15)
})

test('says what to do when Bun is missing', async () => {
  expect(await runCli([], install({}))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('npm install'),
  })
  const { code, stdout } = await runCli(['--json'], install(WITHOUT_SCRIPTS))
  expect(JSON.parse(stdout).detail.message).toContain(PLATFORM)
  expect(code).toBe(1)
})

test('points Windows to WSL', async () => {
  const asWindows = 'data:text/javascript,Object.defineProperty(process, "platform", {value: "win32"})'
  const { code, stderr } = await runCli([], { command: ['node', '--import', asWindows, LAUNCHER] })
  expect(stderr).toContain('inside WSL')
  expect(code).toBe(1)
})

test('nothing in the working folder configures Bun', async () => {
  const cwd = temporaryFolder({
    '.env': 'TOOLCRIB_URL=from-the-env-file',
    'bunfig.toml': 'preload = ["./preload.ts"]',
    'preload.ts': 'console.log("preloaded")',
    'tsconfig.json': '{ broken',
    'package.json': '{ broken',
  })
  const { code, stdout, stderr } = await runCli(['jobs', '--json'], { cwd })
  expect([code, JSON.parse(stdout), stderr]).toEqual([0, { jobs: [], total: 0 }, 'No jobs.\n'])
})
