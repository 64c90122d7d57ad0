import type { Limits } from '../../../model/limits'
import type { Result } from '../../../model/result'
import { nearestName } from '../../../model/suggest'
import { parseType } from '../../../model/types/parse-type'
import type { PortType } from '../../../model/types/port-type'
import { applyUnits } from '../../../model/types/type-units'
import { containsObject } from '../../../model/types/walk-type'
import { valueFor } from '../../../model/values/yaml-value'
import { checkInputValue } from '../../../model/widgets/inputs'
import { yamlValue } from '../../../model/yaml'
import { isPortName, PORT_NAME_RULE } from '../../names'
import type { DeclaredPort } from '../signature/match-signature'
import type { Field } from './field'
import type { Side } from './manifest'
import { readWidget } from './read-widget'

const PORT_KEYS = ['type', 'description', 'required', 'unit', 'default', 'label', 'widget']
const RESULT_KEYS = ['_output_files', '_artifacts']

export interface PortContext {
  limits: Limits
  packageUnits: Record<string, string>
}

/** The ports of an `inputs` or `outputs` block, or null without one. Ports with a fault are left out. */
export function readPorts(block: Field, side: Side, context: PortContext): DeclaredPort[] | null {
  const fields = block.children('a mapping of port names to ports, such as "d: { type: Length }"')
  return fields?.flatMap((field) => readPort(field, side, context) ?? []) ?? null
}

function readPort(field: Field, side: Side, context: PortContext): DeclaredPort | undefined {
  if (!isPortName(field.key)) field.fail(`"${field.key}" cannot be the name of a port. ${PORT_NAME_RULE}`)
  if (looksLikeStruct(field)) {
    const fields = field.keys.map((key) => `${key}: …`).join(', ')
    return field.fail(
      `${field.path} has no type. For a struct, write "${field.key}: { type: { ${fields} } }".`,
    )
  }
  const isShorthand = field.node?.kind === 'scalar'
  const strays = strayWords(field)
  if (!isShorthand && !field.expectKeys(PORT_KEYS, new Set(strays))) return undefined

  const stated = field.get('required').flag()
  const label = field.get('label').text()
  const description = [field.get('description').text() ?? '', ...strays].join(', ')
  if (strays.length > 0) {
    field.warn(
      `Inside { }, a comma ends the description of "${field.key}". Write ${JSON.stringify(description)}.`,
    )
  }
  const type = readType(field, isShorthand ? field : field.get('type'), context)
  if (!type) return undefined

  const widget = readWidget(field.get('widget'), side, type)
  const fallback = field.get('default')
  const port: DeclaredPort = {
    name: field.key,
    type,
    required: stated ?? (side === 'outputs' || !field.has('default')),
    requiredStated: stated !== undefined,
    ...(label && { label }),
    ...(description && { description }),
    ...(widget && { widget }),
  }
  if (widget?.kind === 'hidden' && !fallback.node)
    field.under('constraints_coherent').fail(`The input "${port.name}" is hidden, so it needs a default.`)
  if (side === 'outputs') checkOutput(field, port)
  else if (fallback.node) {
    const check = fallback.under('constraints_coherent')
    if (type.kind === 'file') return check.fail(`The file input "${port.name}" cannot have a default.`)
    const checked = checkInputValue(valueFor(fallback.node, type), port)
    const value = orReport(checked, check, `The default of "${port.name}" does not fit`)
    if (value !== undefined) return { ...port, required: false, default: value }
  }
  return port
}

function readType(port: Field, written: Field, { limits, packageUnits }: PortContext): PortType | undefined {
  const field = written.under('types_supported')
  if (!field.node) {
    return field.fail(`${port.path} has no type. Write, for example, "${port.key}: { type: Float }".`)
  }
  const parsed = parseType(yamlValue(field.node), limits)
  if (!parsed.ok) {
    for (const { path, message } of parsed.problems)
      field.fail(`${port.path}${path && `.${path}`}: ${message}`)
    return undefined
  }
  const unit = port.get('unit').under('types_supported')
  return orReport(applyUnits(parsed.value, { unit: unit.text(), packageUnits }), unit, port.path)
}

function looksLikeStruct({ keys }: Field): boolean {
  return keys.length > 0 && !keys.some((key) => PORT_KEYS.includes(key) || nearestName(key, ['type']))
}

function checkOutput(field: Field, port: DeclaredPort): void {
  if (RESULT_KEYS.includes(port.name))
    field.fail(`The name "${port.name}" is reserved for a job's files. Rename the output.`)
  if (!port.required && port.type.kind !== 'file') {
    field.get('required').fail(`The output "${port.name}" cannot be optional: only file outputs can.`)
  }
  if (field.get('default').given)
    field.get('default').warn(`An output has no default, so that of "${port.name}" is ignored.`)
  if (containsObject(port.type) && !field.get('widget').given) {
    const message = `The output "${port.name}" cannot be or hold an Object. Give its type, such as dict[str, Float].`
    field.under('types_supported').fail(message)
  }
}

/**
 * In `{ description: Diameter, in mm }`, YAML sees a key "in mm" without a value. Those words are put
 * back, because they often name the unit.
 */
function strayWords(port: Field): string[] {
  const { keys } = port
  if (!keys.includes('description')) return []
  const { line } = port.get('description').place
  const after = keys.slice(keys.indexOf('description') + 1)
  const end = after.findIndex(
    (key) => PORT_KEYS.includes(key) || port.get(key).given || port.get(key).place.line !== line,
  )
  return end === -1 ? after : after.slice(0, end)
}

function orReport<T>(result: Result<T>, field: Field, subject: string): T | undefined {
  if (result.ok) return result.value
  for (const { message } of result.problems) field.fail(`${subject}: ${message}`)
  return undefined
}
