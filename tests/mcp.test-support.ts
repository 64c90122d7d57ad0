import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client'
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio'
import { InMemoryTransport } from '@modelcontextprotocol/server'
import { createMcpServer } from '../src/api/mcp/server'
import { LAUNCHER } from './support/cli'

const clients: Client[] = []

async function connect(transport, mode: 'legacy' | 'auto') {
  const client = new Client({ name: 'test', version: '1' }, { versionNegotiation: { mode } })
  await client.connect(transport)
  clients.push(client)
  return client
}

export const connectOverHttp = (url: string, mode: 'legacy' | 'auto', headers = {}) =>
  connect(new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } }), mode)

export const closeClients = () => Promise.all(clients.splice(0).map((client) => client.close()))

export function overStdio(env: object, args: string[] = []) {
  const options = { command: 'node', args: [LAUNCHER, 'mcp', ...args], env: { ...process.env, ...env } }
  return connect(new StdioClientTransport(options), 'legacy')
}

export async function inThisProcess(api, options: object) {
  const [ours, theirs] = InMemoryTransport.createLinkedPair()
  await createMcpServer(api, options).connect(theirs)
  return connect(ours, 'legacy')
}

/** Settles when the client is next told that the tools have changed. */
export const nextListChange = (client: Client) =>
  new Promise((resolve) => client.setNotificationHandler('notifications/tools/list_changed', resolve))

/** Calls a tool, and gives its structured result with the text beside it. */
export async function use(client: Client, name: string, args: object = {}, options?: object) {
  const { content, structuredContent, isError } = await client.callTool({ name, arguments: args }, options)
  return { content, isError, text: content[0].text as string, ...(structuredContent as object) }
}
