import { isRecord } from '../../model/values/value'

/** Past this, a tool scrolls within its frame. */
const TALLEST_FRAME = 100_000

export type ToolMessage =
  | { type: 'resize-iframe'; height: number }
  | { type: 'navigate-tool'; tool: string; params: Record<string, string> }
  | { type: 'get-theme' }

/** What a tool's page has posted to the dashboard. Null for anything else. */
export function readToolMessage(data: unknown): ToolMessage | null {
  if (!isRecord(data)) return null
  const { type, height, tool, params } = data
  if (type === 'get-theme') return { type }
  // A frame that is hidden measures nothing, and keeps the height that it had.
  if (type === 'resize-iframe' && typeof height === 'number' && height > 0) {
    return { type, height: Math.min(Math.ceil(height), TALLEST_FRAME) }
  }
  if (type !== 'navigate-tool' || typeof tool !== 'string') return null
  const pairs = Object.entries(isRecord(params) ? params : {}).flatMap(([key, value]) =>
    ['string', 'number', 'boolean'].includes(typeof value) ? [[key, String(value)]] : [],
  )
  return { type, tool, params: Object.fromEntries(pairs) }
}
