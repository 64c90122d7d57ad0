import type { Tool } from '@modelcontextprotocol/server'
import type { JsonSchema } from '../../model/definition'
import { formatType } from '../../model/types/format-type'
import type { NumberType, Port, PortType } from '../../model/types/port-type'
import { portWords } from '../../model/types/port-words'
import { childType } from '../../model/types/walk-type'
import { schemaFromPort } from '../../model/types/write-schema'
import { bareUnit, isPhysical } from '../../model/units/quantities'
import { describeFileType } from '../../model/values/file-name'
import { getOwn } from '../../model/values/own-keys'
import { isRecord, type Values } from '../../model/values/value'
import { FORMATS, type TextFormat } from '../../model/widgets/inputs/formats'
import { optionsOf } from '../../model/widgets/inputs/kinds'
import type { Target } from './catalogue'
import { argumentName } from './names'
import { portable, unitsOf } from './values'

function prose(...parts: (string | false | undefined)[]): { description?: string } {
  const sentences = parts.flatMap((part) => (part ? part.trim().replace(/(?<![.?!])$/, '.') : []))
  return sentences.length > 0 ? { description: sentences.join(' ') } : {}
}

function aboutNumber(type: NumberType): string | undefined {
  if (type.suspectedUnit) return 'Its unit is in doubt, so give a bare number: no unit is converted here'
  const unit = bareUnit(type)
  const quantity = isPhysical(type.name) ? `${type.name}: a` : 'A'
  return unit === null ? undefined : `${quantity} number in ${unit}, or text with a unit, such as "2 ${unit}"`
}

/** What a widget asks of a value, beyond its type. */
function aboutWidget(port: Port): string | undefined {
  const kind = port.widget?.kind ?? ''
  const { unit, options = [] } = optionsOf(port)
  const format = getOwn<TextFormat>(FORMATS, kind)
  if (format) return `Give ${format.wanted}`
  if (kind === 'date_range') return `Each end is ${FORMATS.date.wanted}`
  if (kind.startsWith('map_')) return 'A point is its latitude and then its longitude, in degrees'
  if (unit && unitsOf(port.type, '').length === 0) return `A bare number in ${unit}`
  const labelled = options.filter(({ value, label }) => label !== String(value))
  return labelled.map(({ value, label }) => `${JSON.stringify(value)} is ${label}`).join('; ')
}

/** The schema of a type, with what a caller must know of each number and file within it. */
function annotated(schema: JsonSchema, type: PortType | undefined, port?: Port): JsonSchema {
  const { items, properties, additionalProperties, format: _binary, ...rest } = schema
  const result: Values = rest
  if (isRecord(items)) result.items = annotated(items, childType(type, ''))
  if (additionalProperties !== undefined) {
    result.additionalProperties =
      isRecord(additionalProperties) && annotated(additionalProperties, childType(type, ''))
  }
  if (type?.kind === 'struct' && isRecord(properties)) {
    result.properties = Object.fromEntries(type.fields.map((field) => [field.name, valueSchema(field)]))
  }
  if (type?.kind === 'number' && bareUnit(type) !== null) result.type = [schema.type ?? 'number', 'string']
  const about =
    type?.kind === 'number' ? aboutNumber(type) : type?.kind === 'file' && 'A data URL: "data:TYPE;base64,…"'
  return { ...result, ...prose(port && portWords(port), about, port && aboutWidget(port)) }
}

const valueSchema = (port: Port): JsonSchema => annotated(schemaFromPort(port), port.type, port)

const text = (description: string): JsonSchema => ({ type: 'string', description })

function inputSchema(port: Port, folder: string | undefined): JsonSchema {
  if (port.type.kind !== 'file') return valueSchema(port)
  return {
    type: 'object',
    ...prose(portWords(port), `Give ${describeFileType(port.type)} in one of these ways`),
    properties: {
      filename: text('With its extension. Goes with text or base64.'),
      text: text('The content, as text.'),
      base64: text('The content, in base64.'),
      uri: text('The toolcrib:// address of a file from an earlier result.'),
      ...(folder !== undefined && { path: text(`A file within ${folder}.`) }),
    },
    additionalProperties: false,
  }
}

function aboutOutput(port: Port): string {
  const { name, type } = port
  const units = unitsOf(type, name).map(([path, unit]) =>
    path === name ? `in ${unit}` : `${path} in ${unit}`,
  )
  const words = portWords(port)
  return [formatType(type), ...units].join(', ') + (words ? `: ${words}` : '')
}

/** Outputs have no types here, as any may be "Infinity" or too large to send, and a client would refuse that. */
function resultSchema({ kind, outputs }: Target): JsonSchema {
  const values = outputs.filter(({ type }) => type.kind !== 'file')
  const properties = Object.fromEntries(values.map((port) => [port.name, { description: aboutOutput(port) }]))
  return {
    type: 'object',
    properties: {
      [`${kind}_id`]: text(`Quote it with the numbers: it finds the whole record of the ${kind}.`),
      status: text('completed, failed, timeout or cancelled; or pending or running, when it has not ended.'),
      version: text('The version that ran.'),
      inputs: { type: 'object', description: 'As the code received them.' },
      input_units: { type: 'object' },
      outputs: { type: 'object', properties },
      units: { type: 'object', description: 'The unit of each output, or of each field of one.' },
      files: { type: 'object' },
      omitted: { type: 'array', items: text('An output that is too large to send. read_output reads it.') },
      error: text('Why it failed.'),
    },
    required: [`${kind}_id`, 'status', 'version'],
  }
}

/** `folder` is where file inputs may be read from, if anywhere. */
export function describeTool(name: string, target: Target, folder: string | undefined): Tool {
  const { title, description, inputs, outputs } = target
  const gives = outputs.map((port) => `\n- ${port.name}: ${aboutOutput(port)}`).join('')
  const tool = {
    name,
    title,
    description: gives ? `${description}\n\nOutputs:${gives}` : description,
    inputSchema: {
      type: 'object',
      properties: Object.fromEntries(inputs.map((port) => [argumentName(port), inputSchema(port, folder)])),
      required: inputs.filter((port) => port.required && port.default === undefined).map(argumentName),
      additionalProperties: target.acceptsUnknownInputs,
    },
    outputSchema: resultSchema(target),
  }
  return portable(tool) as Tool
}
