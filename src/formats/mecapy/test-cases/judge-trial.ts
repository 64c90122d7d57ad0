import type { FunctionDefinition } from '../../../model/definition'
import { writeJson } from '../../../model/json'
import { didYouMean } from '../../../model/suggest'
import {
  distance,
  type ExpectedNumber,
  findMismatches,
  isNumber,
  type Mismatch,
} from '../../../model/values/expectation'
import type { Value } from '../../../model/values/value'
import { counted } from '../../../model/wording'
import type { Trial } from '../../format'
import { describeError, withLines } from '../findings'
import type { PreparedCase } from './prepare-case'

type Completed = Extract<Trial, { status: 'completed' }>

/** Each way in which a trial is not what the case expects. Empty when it passes. */
export function judgeTrial(
  trial: Trial,
  prepared: PreparedCase,
  exception: string | null,
  fn: FunctionDefinition,
): string[] {
  if (trial.status === 'completed') {
    if (exception) return [`expected ${exception}, but the function returned ${brief(trial.outputs)}`]
    return [...valueFaults(trial, prepared), ...fileFaults(trial, prepared)]
  }
  const raised = trial.status === 'refused' ? classesOfRefusal(prepared, fn) : trial.errorClasses
  if (exception && raised.some((name) => bareName(name) === bareName(exception))) return []
  const expected = exception ? `expected ${exception}, but ` : ''
  if (trial.status === 'refused') {
    return [`${expected}the inputs were refused: ${trial.problems.map(({ message }) => message).join(' ')}`]
  }
  const { traceback } = trial.error
  return [
    withLines(
      `${expected}the function failed with ${describeError(trial.error)}`,
      traceback ? [traceback] : [],
    ),
  ]
}

/**
 * What Python would have raised had the call been made. A misspelt input must not pass for the
 * ValueError that a case about a bound expects.
 */
function classesOfRefusal({ inputs, files }: PreparedCase, fn: FunctionDefinition): string[] {
  const given = new Set([...Object.keys(inputs), ...Object.keys(files)])
  const known = new Set(fn.inputs.map(({ name }) => name))
  const hasMissing = fn.inputs.some(
    (port) => port.required && port.default === undefined && !given.has(port.name),
  )
  const hasUnknown = !fn.acceptsUnknownInputs && !given.isSubsetOf(known)
  return hasMissing || hasUnknown
    ? ['TypeError', 'Exception']
    : ['ValidationError', 'ValueError', 'Exception']
}

function valueFaults({ outputs }: Completed, prepared: PreparedCase): string[] {
  return findMismatches({ kind: 'fields', fields: prepared.outputs }, outputs).map((mismatch) => {
    const isNoOutput = mismatch.got === undefined && prepared.outputs.has(mismatch.path)
    if (!isNoOutput) return describeMismatch(mismatch)
    const names = Object.keys(outputs)
    const hint = didYouMean(mismatch.path, names) || ` The outputs are ${brief(names)}.`
    return `${mismatch.path}: there is no such output.${hint}`
  })
}

function fileFaults({ files }: Completed, { outputFiles }: PreparedCase): string[] {
  return [...outputFiles].flatMap(([name, { path, sha256 }]) => {
    const got = Object.hasOwn(files, name) ? files[name] : undefined
    if (got?.sha256 === sha256) return []
    return `${name}: expected the content of ${path}, got ${got ? `other content (${counted(got.size, 'byte')})` : 'no file'}`
  })
}

function describeMismatch({ path, expected, got }: Mismatch): string {
  const found = got === undefined ? 'nothing' : brief(got)
  if (expected.kind === 'exact') return `${path}: expected ${brief(expected.value)}, got ${found}`
  if (expected.kind === 'fields') return `${path}: expected an object, got ${found}`
  if (expected.kind === 'list') {
    const length = Array.isArray(got) ? `${got.length}: ` : ''
    return `${path}: expected a list of ${counted(expected.items.length, 'item')}, got ${length}${found}`
  }
  const { value, tolerance } = expected
  const [gotText, gap] = isNumber(got)
    ? [inUnit(got, expected), `, off by ${inUnit(rounded(distance(value, got)), expected)}`]
    : [found, '']
  return `${path}: expected ${inUnit(value, expected)}, got ${gotText} (tolerance ${inUnit(rounded(tolerance), expected)}${gap})`
}

export function inUnit(amount: number | bigint, { unit }: ExpectedNumber): string {
  return unit ? `${amount} ${unit}` : `${amount}`
}

export function rounded(amount: number): number {
  return Number(amount.toPrecision(6))
}

function brief(value: Value): string {
  const text = writeJson(value)
  return text.length > 200 ? `${text.slice(0, 200)}…` : text
}

function bareName(className: string): string {
  return className.slice(className.lastIndexOf('.') + 1).trim()
}
