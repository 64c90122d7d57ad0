import { tmpdir } from 'node:os'
import { LAUNCHER } from './cli'
import { eventually } from './eventually'

// Python's pty module gives the command a controlling terminal, so a typed Ctrl+C signals its whole group.
const IN_TERMINAL = 'import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))'

/** Runs a command in a terminal, and types `keys` once the screen shows `cue`. */
export async function converse(home: string, args: string[], cue: string, keys: string) {
  const child = Bun.spawn(['python3', '-c', IN_TERMINAL, 'node', LAUNCHER, ...args], {
    env: { ...process.env, TOOLCRIB_HOME: home, TERM: 'xterm' },
    cwd: tmpdir(),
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
