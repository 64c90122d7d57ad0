import { didYouMean } from '../../../model/suggest'
import { isRecord, type Value, type Values } from '../../../model/values/value'
import type { Findings, Place } from '../findings'

export interface TestCase {
  name: string
  place: Place
  inputs: Values
  /** Undefined when the case expects no outputs. */
  expected: Value | undefined
  exception: string | null
  /** Absolute. Null for the default of the list form, which is relative. */
  tolerance: number | null
}

export interface TestFile {
  /** The function or handler that the file names. */
  target: string | null
  cases: TestCase[]
}

const CASE_KEYS = [
  'name',
  'inputs',
  'request',
  'expected',
  'expected_outputs',
  'expected_exception',
  'tolerance',
]
const SUITE_TOLERANCE = 0.1

/** Whether this is the form that names its function: `{function, test_cases}`. */
export function isSuite(json: Value): json is Values {
  return isRecord(json) && Object.hasOwn(json, 'test_cases')
}

/** A finite number from 0, perhaps in quotes. Undefined for anything else. */
export function toleranceOf(written: Value): number | undefined {
  const amount = typeof written === 'string' && /^[\d.e+-]+$/i.test(written) ? Number(written) : written
  return typeof amount === 'number' && Number.isFinite(amount) && amount >= 0 ? amount : undefined
}

/** Reads either form. A case with a fault is reported and left out. */
export function readTestFile(
  json: Value,
  file: string,
  lines: Map<number, number>,
  findings: Findings,
): TestFile | null {
  const suite = isSuite(json) ? json : null
  const listed = suite ? suite.test_cases : json
  const target = suite?.function ?? suite?.handler ?? null
  if (!Array.isArray(listed) || (target !== null && typeof target !== 'string')) {
    const forms = 'a list of {"name", "inputs", "expected"}, or {"function": "name", "test_cases": [...]}'
    findings.fail('test_files_valid', { file }, `A test file must be ${forms}.`)
    return null
  }
  if (listed.length === 0) findings.warn('test_files_valid', { file }, 'The file holds no test cases.')
  const tolerance = suite && (readTolerance(suite.tolerance, { file }, findings) ?? SUITE_TOLERANCE)
  const cases = listed.flatMap((written, index) => {
    const before = findings.failures
    const testCase = readCase(written, index, { file, line: lines.get(index) }, findings)
    return testCase && findings.failures === before
      ? { ...testCase, tolerance: testCase.tolerance ?? tolerance }
      : []
  })
  return { target: target?.trim() ?? null, cases }
}

function readCase(written: Value, index: number, place: Place, findings: Findings): TestCase | null {
  const stated = isRecord(written) ? written.name : null
  const name = typeof stated === 'string' || typeof stated === 'number' ? `${stated}` : `case ${index + 1}`
  const refuse = (message: string): null => {
    findings.fail('test_files_valid', place, `"${name}" ${message}`)
    return null
  }
  if (!isRecord(written)) return refuse('must be an object with "inputs" and "expected".')

  for (const key of Object.keys(written)) {
    // Cases carry all sorts of notes, so only a likely slip is worth a warning.
    const hint = CASE_KEYS.includes(key) || /^(note|ref|source)/.test(key) ? '' : didYouMean(key, CASE_KEYS)
    if (hint) findings.warn('test_files_valid', place, `"${name}" has the unknown key "${key}".${hint}`)
  }
  const either = (key: string, synonym: string): Value | undefined => {
    const [first, second] = [written[key], written[synonym]]
    if (first != null && second != null) refuse(`has both "${key}" and "${synonym}". Keep one.`)
    return first ?? (second === undefined ? first : second)
  }
  const inputs = either('inputs', 'request') ?? {}
  const expected = either('expected_outputs', 'expected')
  const exception = written.expected_exception || null
  const tolerance = readTolerance(written.tolerance, place, findings)
  if (!isRecord(inputs)) return refuse('must give its inputs as an object, by name.')
  if (exception !== null && typeof exception !== 'string') {
    return refuse('must give a class name as its expected_exception, such as "ValueError".')
  }
  return { name, place, inputs, expected, exception, tolerance }
}

function readTolerance(written: Value | undefined, place: Place, findings: Findings): number | null {
  for (const key of isRecord(written) ? Object.keys(written) : []) {
    if (key === 'numeric') continue
    findings.warn(
      'test_files_valid',
      place,
      `tolerance.${key} is ignored. Only tolerance.numeric, which is absolute, is read.`,
    )
  }
  const numeric = (isRecord(written) ? written.numeric : written) ?? null
  const amount = numeric === null ? null : toleranceOf(numeric)
  if (amount !== undefined) return amount
  findings.fail('test_files_valid', place, 'A tolerance must be a number from 0, as in {"numeric": 0.01}.')
  return null
}
