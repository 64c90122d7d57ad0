import { messageOf, Refusal } from '../../model/refusal'
import type { Port } from '../../model/types/port-type'
import { isRecord, type Value } from '../../model/values/value'
import type { Suggestion } from '../runtime'
import type { ToolProcess } from './tool-process'

const ANSWER_SECONDS = 10
const MOST_SUGGESTIONS = 200

/** Asks the endpoint that an autocomplete input names. Only its path counts: the tool itself is always asked. */
export async function askForSuggestions(tool: ToolProcess, port: Port, text: string): Promise<Suggestion[]> {
  try {
    const url = new URL(String(port.widget?.options.endpoint), 'http://tool/')
    url.searchParams.set('q', text)
    await tool.ready()
    return readSuggestions(
      await tool.getJson(url.pathname + url.search, AbortSignal.timeout(ANSWER_SECONDS * 1000)),
    )
  } catch (cause) {
    throw new Refusal('conflict', `The tool gave no suggestions for ${port.name}. ${messageOf(cause)}`, {
      cause,
    })
  }
}

function readSuggestions(reply: Value): Suggestion[] {
  const items = isRecord(reply) ? reply.results : reply
  if (!Array.isArray(items)) throw new Error('Its reply must be a list of {value, label}, or {results: […]}.')
  return items.slice(0, MOST_SUGGESTIONS).flatMap((item) => {
    const value = isRecord(item) ? (item.value ?? item.label) : item
    const label = isRecord(item) ? (item.label ?? value) : item
    if (value === undefined || typeof value === 'object' || typeof label === 'object') return []
    return { value: String(value), label: String(label) }
  })
}
