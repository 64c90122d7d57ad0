import { z } from 'zod'
import { onBehalfOf } from '../../engine/accounts/addresses'
import { route } from '../route'
import { errorSchema } from '../schemas/common'

const LONGEST_WAIT_SECONDS = 86_400

const message = z.looseObject({ jsonrpc: z.literal('2.0') })

export const mcpRoutes = [
  route({
    method: 'post',
    path: '/mcp',
    summary: 'The MCP server: each function and workflow as a tool',
    description:
      "The body is a JSON-RPC message of MCP's Streamable HTTP transport, and the reply is JSON or an event stream. There are no sessions. A tool does its work through the other routes, with the caller's rights.",
    query: z.object({
      wait: z.coerce
        .number()
        .min(0)
        .max(LONGEST_WAIT_SECONDS)
        .optional()
        .describe(
          'Seconds that a call waits for its job before it answers with the id alone. 50 by default.',
        ),
    }),
    reply: 'text/event-stream',
    responses: {
      200: {
        description: 'The answer',
        content: { 'application/json': { schema: message }, 'text/event-stream': { schema: z.string() } },
      },
      202: { description: 'A notification was taken. There is no body.' },
      '4XX': {
        description: 'A JSON-RPC error, or a refusal',
        content: { 'application/json': { schema: z.union([message, errorSchema]) } },
      },
    },
    async handle({ engine, query, context, api }) {
      const { answerMcp } = await import('../mcp/http')
      const options = { waitSeconds: query.wait, maxBytes: engine.settings.limits.jsonBytes }
      const request = context.req.raw
      return answerMcp(request, (inner) => api.fetch(onBehalfOf(request, inner)), options)
    },
  }),
  route({
    method: 'get',
    path: '/mcp',
    summary: 'Always 405, which tells an MCP client that the server sends nothing unasked',
    status: 405,
    reply: 'text/plain',
    handle: () =>
      new Response('This is an MCP server. Give its address to an MCP client, which sends POST requests.\n', {
        status: 405,
        headers: { Allow: 'POST' },
      }),
  }),
]
