import { writeJson } from '../../../model/json'
import { Refusal } from '../../../model/refusal'
import type { Check, Report } from '../../../model/report'
import type { Port } from '../../../model/types/port-type'
import { setOwn } from '../../../model/values/own-keys'
import { isRecord, type Value, type Values } from '../../../model/values/value'
import { withUnitsWritten } from '../../../model/values/with-unit'
import { DISPLAY_KEY } from '../../../model/widgets/outputs'
import type { Example, ExampleFile, TestCases, WrittenCase } from '../../test-cases'
import { isApprox } from './read-expectation'
import { NO_CASES, UNTESTED } from './run-test-cases'

/** Room for another machine's rounding, and no more. */
const RELATIVE_TOLERANCE = 1e-9

export const testCases: TestCases = { checkOf, write }

function checkOf({ checks }: Report, functionName: string): Check | null {
  const check = checks.find(({ name }) => name === 'test_cases_pass')
  if (!check || check.status === 'skip' || check.message.includes(NO_CASES)) return null
  const untested = check.details?.split(UNTESTED)[1]?.split('\n')[0]?.split(', ')
  return untested?.includes(functionName) ? null : check
}

function holds(value: Value, test: (part: Value) => boolean): boolean {
  const parts = Array.isArray(value) ? value : isRecord(value) ? Object.values(value) : []
  return test(value) || parts.some((part) => holds(part, test))
}

/** A suite under `tests/`, which is found without a line in the manifest. */
async function write(example: Example): Promise<WrittenCase> {
  const { name, slug, source, fn, error } = example
  const files: WrittenCase['files'] = []
  const notes: string[] = []
  const portOf = (ports: Port[], key: string): Port | undefined => ports.find((port) => port.name === key)
  function attach({ filename, content }: ExampleFile): string {
    // The number keeps two names apart, and a file from being hidden or left out of a version.
    const path = `${slug}/${files.length + 1}-${filename.replace(/[^\p{L}\p{N}._-]+/gu, '_').slice(-100)}`
    files.push({ path: `tests/${path}`, content })
    return path
  }

  const inputs: Values = {}
  for (const [key, value] of Object.entries(example.inputs))
    setOwn(inputs, key, withUnitsWritten(value, portOf(fn.inputs, key)?.type))
  for (const [key, file] of Object.entries(example.inputFiles)) setOwn(inputs, key, attach(file))

  const expected: Values = {}
  for (const [key, value] of Object.entries(example.outputs)) {
    const port = portOf(fn.outputs, key)
    if (key === DISPLAY_KEY || port?.type.kind === 'file') continue
    if (holds(value, isApprox) || (key === 'approx' && !port)) {
      notes.push(`${key} is not compared: a test file would read its key "approx" as a tolerance.`)
      continue
    }
    const written = withUnitsWritten(value, port?.type)
    const mayRound = holds(value, (part) => typeof part === 'number' && !Number.isSafeInteger(part))
    const isReal = port?.type.kind === 'number' && !['Integer', 'Numeric'].includes(port.type.name)
    setOwn(expected, key, mayRound || isReal ? { approx: written, rel_tol: RELATIVE_TOLERANCE } : written)
  }
  for (const [key, file] of Object.entries(example.outputFiles)) {
    if (portOf(fn.outputs, key)?.type.kind !== 'file') continue
    setOwn(expected, key, attach(file))
    notes.push(`${key} must match byte for byte. Take it out of the case if the file holds a date.`)
  }

  if (error && !error.traceback?.includes('Traceback'))
    throw new Refusal(
      'conflict',
      'Only a job that completed, or that raised an exception, can be a test case.',
    )
  const outcome = error ? { expected_exception: error.type } : { expected_outputs: expected }
  // Without a tolerance of its own, a suite would allow 0.1 on every number.
  const suite = { function: fn.name, tolerance: 0, test_cases: [{ name, source, inputs, ...outcome }] }
  return { files: [{ path: `tests/${slug}.json`, content: `${writeJson(suite, 2)}\n` }, ...files], notes }
}
