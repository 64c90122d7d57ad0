import type { Problem } from '../result'
import type { FileType, Port } from '../types/port-type'
import { checkByWidget, takesDataUrls, whyTooLarge } from '../widgets/inputs/check-widget'
import { quote } from '../wording'
import { checkChild, checkOtherKeys, checkPort, reportMissing, reportUnknown } from './check-value'
import { describeType } from './describe'
import { hasAllowedExtension } from './file-name'
import { getOwn, setOwn } from './own-keys'
import type { Values } from './value'
import { Walk } from './walk'

export type CheckedInputs =
  { ok: true; value: Values } | { ok: false; problems: Problem[]; missing: string[] }

type GivenFiles = Record<string, { filename: string; size?: number }>

/**
 * Checks and converts all the inputs of one job. The value holds no uploaded files, and holds the default
 * of each omitted input unless the code supplies that itself.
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
    if (!checkInput(port, given, files, value, walk)) missing.push(port.name)
  }
  checkOtherKeys(given, inputs, acceptsUnknownInputs ? value : 'input', walk)
  for (const name of Object.keys(files)) checkTakesFile(name, inputs, walk)
  return walk.failed ? { ok: false, problems: walk.problems, missing } : { ok: true, value }
}

/** Puts the input's value into `checked`. Gives false when it is required and missing. */
function checkInput(port: Port, given: Values, files: GivenFiles, checked: Values, walk: Walk): boolean {
  const { name, type } = port
  const value = getOwn(given, name) ?? null
  const isInline = takesDataUrls(port) && !getOwn(files, name)
  if (type.kind === 'file' && !isInline) return checkFile(port, type, given, files, walk)
  if (port.widget && value !== null) setOwn(checked, name, checkByWidget(value, port, walk))
  else if (!isInline) return checkPort(port, given, checked, walk)
  else if (port.required || port.default !== undefined) setOwn(checked, name, port.default ?? null)
  return true
}

function checkFile(port: Port, type: FileType, given: Values, files: GivenFiles, walk: Walk): boolean {
  const file = getOwn(files, port.name)
  const asValue = getOwn(given, port.name) ?? null
  const tooLarge = whyTooLarge(file?.size ?? 0, port)
  if (tooLarge) walk.report(tooLarge, port.name)
  if (asValue !== null && takesDataUrls(port))
    walk.report('has both a file and a value. Give one.', port.name)
  else if (asValue !== null) checkChild(port.name, asValue, type, walk)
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
