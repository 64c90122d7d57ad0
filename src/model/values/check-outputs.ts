import { messageOf } from '../refusal'
import { type Result, succeed } from '../result'
import { nearestName } from '../suggest'
import type { FileType, NumberType, Port } from '../types/port-type'
import { convert } from '../units/convert'
import { overridesOf } from '../widgets/outputs/display'
import { DISPLAY_KEY } from '../widgets/outputs/kinds'
import { readPortOutput } from '../widgets/outputs/port-output'
import { listed, quote } from '../wording'
import { checkPort } from './check-value'
import { describeType } from './describe'
import { describeFileType, hasAllowedExtension } from './file-name'
import { getOwn, setOwn } from './own-keys'
import type { Values } from './value'
import { Walk } from './walk'

/**
 * Checks the types of a job's outputs and the shapes that their widgets need, and finds the file of each
 * file port among `fileNames`. Text is never read as a number here, and keys that were not declared are kept.
 */
export function checkOutputs(
  { outputs: ports, outputsEnforced }: { outputs: Port[]; outputsEnforced: boolean },
  outputs: Values,
  fileNames: string[],
): Result<{ outputs: Values; files: Record<string, string> }> {
  const walk = new Walk('output')
  const checked: Values = { ...outputs }
  const files: Record<string, string> = {}
  for (const port of ports) {
    if (port.type.kind === 'file') {
      const fileName = findFile(port, port.type, fileNames, walk)
      if (fileName !== undefined) setOwn(files, port.name, fileName)
    } else if (outputsEnforced) {
      if (port.required && !Object.hasOwn(outputs, port.name)) reportAbsent(port, ports, outputs, walk)
      else if (port.widget) checkShownPort(port, outputs, checked, walk)
      else checkPort(port, outputs, checked, walk)
    }
  }
  return outputsEnforced && walk.failed
    ? { ok: false, problems: walk.problems }
    : succeed({ outputs: checked, files })
}

function checkShownPort(port: Port, outputs: Values, checked: Values, walk: Walk): void {
  const before = walk.problems.length
  checkPort(port, outputs, checked, walk)
  const value = getOwn(checked, port.name) ?? null
  if (value === null || walk.problems.length > before) return
  const read = readPortOutput(port, value)
  for (const problem of read?.ok === false ? read.problems : []) walk.add(problem)
  if (port.type.kind === 'number') toDeclaredUnit(port.name, port.type, checked, walk)
}

/** A number may come with a unit of its own, but whatever reads a result takes it to be in its port's. */
function toDeclaredUnit(name: string, { unit: declared }: NumberType, checked: Values, walk: Walk): void {
  const { unit: given, ...others } = overridesOf(checked, name) ?? {}
  if (typeof given !== 'string' || given === '' || declared === undefined || given === declared) return
  const value = getOwn(checked, name)
  try {
    const converted = convert(Number(value), given, declared)
    setOwn(checked, name, Number.isFinite(converted) ? converted : String(converted))
    checked[DISPLAY_KEY] = { ...(checked[DISPLAY_KEY] as Values), [name]: others }
  } catch (error) {
    walk.report(`is declared in ${quote(declared)}. ${messageOf(error)}`, name)
  }
}

function reportAbsent({ name, type }: Port, ports: Port[], outputs: Values, walk: Walk): void {
  const undeclared = Object.keys(outputs).filter((key) => ports.every((port) => port.name !== key))
  const slip = nearestName(name, undeclared)
  const advice = slip === undefined ? '' : ` The function returned ${quote(slip)}: is that meant for it?`
  walk.report(`is missing. It needs ${describeType(type)}.${advice}`, name)
}

function findFile(
  { name, required }: Port,
  type: FileType,
  fileNames: string[],
  walk: Walk,
): string | undefined {
  const written = fileNames.filter((fileName) => fileName === name || fileName.startsWith(`${name}.`))
  const allowed = written.filter((fileName) => hasAllowedExtension(fileName, type))
  if (allowed.length === 1) return allowed[0]
  if (allowed.length > 1) {
    walk.report(
      `needs one file, but got ${listed(allowed.map(quote), 'and')}. Put the others in out/artifacts/.`,
      name,
    )
  } else if (written.length > 0) {
    walk.report(`needs ${describeFileType(type)}, but got ${listed(written.map(quote), 'and')}.`, name)
  } else if (required) {
    const place = `out/files/${name}.${type.extensions[0] ?? '<extension>'}`
    walk.report(
      `is missing. Write ${describeFileType(type)} to ${place}. A Python handler may also return its Path.`,
      name,
    )
  }
  return undefined
}
