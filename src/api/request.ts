import type { z } from 'zod'
import { readJson } from '../model/json'
import { describeLimit, type LimitName, type Limits } from '../model/limits'
import { Refusal } from '../model/refusal'
import { textOrRefuse } from '../model/text'

export function tooLarge(subject: string, limits: Limits, name: LimitName): Refusal {
  return new Refusal('too_large', `${subject} is larger than ${describeLimit(limits, name)}.`)
}

export function parseOrRefuse<T>(schema: z.ZodType<T>, value: unknown, whole: string): T {
  const parsed = schema.safeParse(value)
  if (parsed.success) return parsed.data
  throw Refusal.ofProblems(
    parsed.error.issues.map((issue) => {
      const path = issue.path.map(String).join('.')
      return { path, message: `${path || whole}: ${issue.message}.` }
    }),
  )
}

export async function readJsonBody(request: Request, limits: Limits): Promise<unknown> {
  const text = textOrRefuse(await readBytes(request, limits), 'The body')
  if (text.trim() === '') return {}
  const read = readJson(text, limits)
  if (read.ok) return read.value
  throw Refusal.ofProblems(read.problems)
}

async function readBytes(request: Request, limits: Limits): Promise<Uint8Array> {
  const refusal = (): Refusal => tooLarge('The request', limits, 'jsonBytes')
  const declared = request.headers.get('content-length')
  if (Number(declared) > limits.jsonBytes) throw refusal()
  if (declared !== null || !request.body) return request.bytes()
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of request.body) {
    size += chunk.length
    if (size > limits.jsonBytes) throw refusal()
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}
