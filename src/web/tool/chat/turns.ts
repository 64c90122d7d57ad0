import type { JobView } from '../../../api/schemas/jobs'
import type { Port } from '../../../model/types/port-type'
import { getOwn } from '../../../model/values/own-keys'
import { isRecord, type Values } from '../../../model/values/value'

export type Turn = { role: string; content: string }

/** The inputs that the conversation fills, and the form leaves out. */
export const CHAT_INPUTS = ['messages', 'history', 'prompt']

/** The output that is the assistant's turn: the streamed text, else the first text of any kind. */
export function replyPort(outputs: Port[]): Port | undefined {
  const texts = outputs.filter(({ widget }) =>
    ['stream_text', 'markdown', 'text'].includes(widget?.kind ?? ''),
  )
  return (
    texts.find(({ widget }) => widget?.kind === 'stream_text') ??
    texts.find(({ streaming }) => streaming) ??
    texts[0]
  )
}

export function replyIn(values: Values | null, outputs: Port[]): string {
  const port = replyPort(outputs)
  const reply = values && port && getOwn(values, port.name)
  return typeof reply === 'string' ? reply : ''
}

/** The turns that a job was sent. One that came through the API may have only a prompt. */
export function turnsSent({ inputs: { messages, prompt } }: Pick<JobView, 'inputs'>): Turn[] {
  if (Array.isArray(messages)) return messages.filter(isRecord) as Turn[]
  return typeof prompt === 'string' ? [{ role: 'user', content: prompt }] : []
}

/** A job holds its whole conversation. A reply that was cut short counts as far as it came. */
export function turnsAfter(
  job: Pick<JobView, 'inputs' | 'result' | 'partial_outputs'>,
  outputs: Port[],
): Turn[] {
  const content = replyIn(job.result ?? job.partial_outputs, outputs)
  return content === '' ? turnsSent(job) : [...turnsSent(job), { role: 'assistant', content }]
}
