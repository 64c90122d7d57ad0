import { ApiClient } from '../../src/client/api-client'
import { type CliOptions, type CliResult, startCli } from './cli'
import { eventually } from './eventually'
import { temporaryFolder } from './folders'

export interface TestServerOptions extends CliOptions {
  /** More arguments for `serve`. */
  args?: string[]
  examples?: boolean
}

export interface TestServer {
  url: string
  home: string
  api: ApiClient
  pid: number
  /** Standard output and standard error so far. */
  output(): string
  /** SIGTERM. Resolves once the server is gone. */
  stop(): Promise<CliResult>
  /** SIGKILL. Resolves once the server is gone. */
  kill(): Promise<CliResult>
}

/** Starts the real `toolcrib serve` on a free port, and waits until it is ready. */
export async function startTestServer(options: TestServerOptions = {}): Promise<TestServer> {
  const { home = temporaryFolder(), args = [], examples = false } = options
  const serve = ['serve', '--port', '0', ...(examples ? [] : ['--no-examples']), ...args]
  const { child, seen, ended } = startCli(serve, { ...options, home })
  const output = () => seen.stdout + seen.stderr
  const end = (signal: NodeJS.Signals) => {
    child.kill(signal)
    return ended
  }
  const url = await eventually(() => {
    if (child.exitCode !== null || child.signalCode) throw new Error('It ended')
    return seen.stdout.match(/(http:\/\/\S+)\n/)?.[1]
  }).catch(async (cause) => {
    const { code } = await end('SIGKILL')
    throw new Error(`The server did not start (exit ${code}):\n${output()}`, { cause })
  })
  const api = new ApiClient((path, init) => fetch(url + path, init))
  return { url, home, api, pid: child.pid, output, stop: () => end('SIGTERM'), kill: () => end('SIGKILL') }
}
