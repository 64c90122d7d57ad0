import { StdioServerTransport, serveStdio } from '@modelcontextprotocol/server/stdio'
import type { ApiClient } from '../../client/api-client'
import { DEFAULT_LIMITS } from '../../model/limits'
import { createMcpServer, type McpOptions } from './server'

const LOOK_MS = 15_000

/** Serves one client until it closes standard input or `stop` settles. Its calls under way are then cancelled. */
export async function serveMcpOnStdio(
  api: ApiClient,
  options: McpOptions,
  stop: Promise<void>,
  onError: (error: Error) => void,
): Promise<void> {
  const calls = new Set<Promise<unknown>>()
  const onCall = (call: Promise<unknown>): void => {
    const settled = call.catch(() => {}).finally(() => calls.delete(settled))
    calls.add(settled)
  }
  const transport = new StdioServerTransport(process.stdin, process.stdout, {
    maxBufferSize: DEFAULT_LIMITS.jsonBytes,
  })
  const served = serveStdio(() => createMcpServer(api, { ...options, lookMs: LOOK_MS, onCall }), {
    transport,
    onerror: onError,
  })
  const closed = Promise.withResolvers<void>()
  const { onclose } = transport
  transport.onclose = () => {
    onclose?.()
    closed.resolve()
  }
  await Promise.race([closed.promise, stop])
  await served.close()
  await Promise.all(calls)
}
