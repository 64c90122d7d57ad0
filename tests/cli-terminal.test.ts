import { beforeAll, expect, test } from 'bun:test'
import { cliWith, kit } from './cli.test-support'
import { LAUNCHER } from './support/cli'
import { eventually } from './support/eventually'
import { temporaryFolder } from './support/folders'

const home = temporaryFolder()
const cli = cliWith({ home })

// Python's pty module gives the command a controlling terminal, so a typed Ctrl+C signals its whole group.
const IN_TERMINAL = 'import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))'

/** Runs a command in a terminal, and types `keys` once the screen shows `cue`. */
async function converse(args: string[], cue: string, keys: string) {
  const child = Bun.spawn(['python3', '-c', IN_TERMINAL, 'node', LAUNCHER, ...args], {
    env: { ...process.env, TOOLCRIB_HOME: home, TERM: 'xterm' },
    stdin: 'pipe',
  })
  let screen = ''
  const reading = (async () => {
    for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) screen += text
  })()
  await eventually(() => screen.includes(cue)).finally(() => child.stdin.write(keys))
  await child.stdin.flush()
  await reading
  return { code: await child.exited, screen }
}

beforeAll(() => cli.json(['deploy', temporaryFolder(kit('kit'))]))

test('progress shows, and one Ctrl+C cancels the job and waits for it', async () => {
  const { code, screen } = await converse(
    ['run', 'kit', 'wait'],
    '[#####---------------] 1/4 meshing',
    '\x03',
  )
  expect(screen).toMatch(/Cancelling the job(.|\s)*was cancelled/)
  expect(code).toBe(130)
})

test('remove asks, and only a yes removes', async () => {
  const declined = await converse(['remove', 'kit'], '[y/N]', '\n')
  expect(declined.screen).toContain('Nothing was removed')
  expect([declined.code, (await cli.json(['list'])).total]).toEqual([1, 1])
  const accepted = await converse(['remove', 'kit'], '[y/N]', 'y\n')
  expect([accepted.code, (await cli.json(['list'])).total]).toEqual([0, 0])
})
