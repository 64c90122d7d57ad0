import type { Problem } from '../result'
import type { FileType, Port } from '../types/port-type'
import { quote } from '../wording'
import { checkChild, checkOtherKeys, checkPort, reportMissing, reportUnknown } from './check-value'
import { describeType } from './describe'
import { hasAllowedExtension } from './file-name'
import { getOwn } from './own-keys'
import type { Values } from './value'
import { Walk } from './walk'

export type CheckedInputs =
  { ok: true; value: Values } | { ok: false; problems: Problem[]; missing: string[] }

type GivenFiles = Record<string, { filename: string }>

/**
 * Checks and converts all the inputs of one job. The value holds no file inputs, and holds the default of
 * each omitted input unless the code supplies that itself.
 */
export function checkInputs(
  { inputs, acceptsUnknownInputs }: { inputs: Port[]; acceptsUnknownInputs: boolean },
  given: Values,
  files: GivenFiles,
): CheckedInputs {
  const walk = new Walk('input')
  const value: Values = {}
  const missing: string[] = []
  for (const port of inputs) {
    const present =
      port.type.kind === 'file'
        ? checkFile(port, port.type, given, files, walk)
        : checkPort(port, given, value, walk)
    if (!present) missing.push(port.name)
  }
  checkOtherKeys(given, inputs, acceptsUnknownInputs ? value : 'input', walk)
  for (const name of Object.keys(files)) checkTakesFile(name, inputs, walk)
  return walk.failed ? { ok: false, problems: walk.problems, missing } : { ok: true, value }
}

/** Gives false when the file is required and missing. */
function checkFile(port: Port, type: FileType, given: Values, files: GivenFiles, walk: Walk): boolean {
  const file = getOwn(files, port.name)
  const asValue = getOwn(given, port.name) ?? null
  if (asValue !== null) checkChild(port.name, asValue, type, walk)
  if (file && !hasAllowedExtension(file.filename, type)) {
    walk.report(`needs ${describeType(type)}, but got ${quote(file.filename)}.`, port.name)
  }
  if (file || !port.required) return true
  if (asValue === null) reportMissing(port, walk)
  return false
}

function checkTakesFile(name: string, inputs: Port[], walk: Walk): void {
  const port = inputs.find((input) => input.name === name)
  if (!port) {
    const fileInputs = inputs.filter(({ type }) => type.kind === 'file').map((input) => input.name)
    reportUnknown(name, fileInputs, 'file input', walk)
  } else if (port.type.kind !== 'file') {
    walk.report(`needs ${describeType(port.type)}, but got a file.`, name)
  }
}
