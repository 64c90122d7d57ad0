import { createReadStream } from 'node:fs'
import { readJson } from '../../model/json'
import { describeLimit, type Limits } from '../../model/limits'
import { fail, type Result } from '../../model/result'
import { textOrRefuse } from '../../model/text'
import type { Port } from '../../model/types/port-type'
import { isRecord, type Value, type Values } from '../../model/values/value'
import { EXIT, Failure, systemReason } from '../failure'

/** Reads `--input`: JSON or YAML, from a file or, for `-`, from standard input. */
export async function readInputFile(path: string, ports: Port[], limits: Limits): Promise<Values> {
  const place = path === '-' ? 'Standard input' : path
  const refuse = (reason: string): never => {
    throw new Failure(EXIT.wrongCall, `${place}: ${reason}`)
  }
  const bytes = await readBytes(path, limits.jsonBytes).catch((error: unknown) =>
    refuse(`Cannot read the inputs: ${systemReason(error)}.`),
  )
  if (!bytes) return refuse(`The inputs are larger than ${describeLimit(limits, 'jsonBytes')}.`)

  // YAML would accept much broken JSON, and read something else into it.
  const text = textOrRefuse(bytes, place)
  const isJson = /\.json$/i.test(path) || (!/\.ya?ml$/i.test(path) && /^\s*\{\s*"/.test(text))
  const read = isJson
    ? await readJsonInputs(text, limits)
    : (await import('./yaml-inputs')).readYamlInputs(text, ports, limits)
  if (!read.ok) return refuse(read.problems.map((problem) => problem.message).join('\n'))
  if (isRecord(read.value)) return read.value
  return refuse('The inputs must map names to values, as in {"diameter": "12 mm"}.')
}

async function readJsonInputs(text: string, limits: Limits): Promise<Result<Value>> {
  const read = readJson(text, limits)
  if (text.trim() === '') return fail('', 'It is empty. For no inputs, write {}.')
  // This also finds a key that is given twice, whose first value would be dropped.
  const [found] = (await import('../../model/test-json')).readTestJson(text, limits).problems
  return found?.line ? fail('', `Line ${found.line}: ${found.message}`) : read
}

/** Null when there are more than `limit`. */
export async function readBytes(path: string, limit: number): Promise<Uint8Array | null> {
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of path === '-' ? Bun.stdin.stream() : createReadStream(path)) {
    size += chunk.length
    if (size > limit) return null
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}
