import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { bunArguments } from '../../bin/bun-arguments.js'
import { temporaryFolder } from './folders'
import { databaseVariablesFor } from './test-database'

export const LAUNCHER = join(import.meta.dir, '../../bin/toolcrib.js')

export interface CliOptions {
  /** A new one by default. */
  home?: string
  env?: Record<string, string | undefined>
  /** Outside the checkout by default, where a folder such as `kit` would shadow a deployed package. */
  cwd?: string
  stdin?: string | Uint8Array<ArrayBuffer>
  /** What starts Toolcrib. By default Bun, as the launcher starts it: Node would add a fifth to each call. */
  command?: string[]
}

export interface CliResult {
  code: number
  stdout: string
  stderr: string
}

/** Starts the real command line. `seen` fills with its output while it runs. */
export function startCli(args: string[], options: CliOptions = {}) {
  const { home = temporaryFolder(), env, cwd = tmpdir(), stdin } = options
  const { command = [process.execPath, '--no-orphans', ...bunArguments(cwd)] } = options
  const child = Bun.spawn([...command, ...args], {
    cwd,
    env: { ...process.env, TOOLCRIB_HOME: home, ...databaseVariablesFor(home), ...env },
    stdin: stdin === undefined ? 'ignore' : new Blob([stdin]),
    stdout: 'pipe',
    stderr: 'pipe',
  })
  const seen = { stdout: '', stderr: '' }
  const collect = async (name: keyof typeof seen) => {
    for await (const text of child[name].pipeThrough(new TextDecoderStream())) seen[name] += text
  }
  const ended: Promise<CliResult> = Promise.all([child.exited, collect('stdout'), collect('stderr')]).then(
    ([code]) => ({ code, ...seen }),
  )
  return { child, seen, ended }
}

/** Runs the real command line to its end. */
export function runCli(args: string[], options?: CliOptions): Promise<CliResult> {
  return startCli(args, options).ended
}

/** Makes the folder a git repository, if it is none, and commits all that it holds. */
export async function commitAll(folder: string): Promise<void> {
  const settings = ['user.name=Test', 'user.email=test@example.invalid', 'commit.gpgsign=false']
  const flags = settings.flatMap((setting) => ['-c', setting])
  await Bun.$`git init -q && git add -A && git ${flags} commit -qm Save`.cwd(folder).quiet()
}
