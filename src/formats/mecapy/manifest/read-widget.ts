import type { Problem } from '../../../model/result'
import { didYouMean } from '../../../model/suggest'
import { formatType } from '../../../model/types/format-type'
import type { PortType, Widget } from '../../../model/types/port-type'
import { unitOf } from '../../../model/types/type-units'
import { leavesOf } from '../../../model/types/walk-type'
import { isRecord, type Values } from '../../../model/values/value'
import { INPUT_KINDS, isInputKind } from '../../../model/widgets/inputs'
import { readInputWidgetOn } from '../../../model/widgets/inputs/on-type'
import { isOutputKind, OUTPUT_KINDS, readOutputWidget } from '../../../model/widgets/outputs'
import { listed, quote } from '../../../model/wording'
import { yamlValue } from '../../../model/yaml'
import type { Field } from './field'
import type { Side } from './manifest'

interface Reading {
  widget: Widget
  problems: Problem[]
  warnings: Problem[]
}

/** Outputs that a bare list can fill: the rows of a table, the matrix of a heatmap. */
const DRAWN_FROM_LISTS = ['table', 'chart_heatmap', 'chart_histogram', 'image_grid']
const DRAWN_FROM_FILES = ['image', 'audio', 'video']

/** A port's `widget`: the name of one, or a mapping of `type` and its own fields. */
export function readWidget(written: Field, side: Side, type: PortType): Widget | undefined {
  const field = written.under('types_supported')
  if (!field.node) return undefined
  if (field.node.kind === 'list') return field.mustBe('the name of a widget, or a mapping with its type')
  const mapping = yamlValue(field.node)
  const { type: _, ...own }: Values = isRecord(mapping) ? mapping : {}
  const kind = (isRecord(mapping) ? field.get('type') : field).requiredText('the name of a widget')
  if (kind === undefined) return undefined

  let reading: Reading
  if (side === 'inputs' && isInputKind(kind)) reading = readInputWidgetOn(type, kind, own)
  else if (side === 'outputs' && isOutputKind(kind)) reading = readOutputWidgetOn(type, kind, own)
  else {
    const kinds = side === 'inputs' ? INPUT_KINDS : OUTPUT_KINDS
    const offer = didYouMean(kind, kinds) || ` Choose from ${listed(kinds, 'and')}.`
    return field.fail(`${field.path}: ${quote(kind)} is not a widget for ${side}.${offer}`)
  }
  const problems = reading.problems.length > 0 ? reading.problems : unitProblems(reading.widget, type)
  for (const { path, message } of problems) field.get(path).fail(`${field.path}: ${message}`)
  for (const { path, message } of reading.warnings) field.get(path).warn(`${field.path}: ${message}`)
  return problems.length === 0 ? reading.widget : undefined
}

function readOutputWidgetOn(type: PortType, kind: string, own: Values): Reading {
  const { type: drawn, ...reading } = readOutputWidget(kind, own)
  const takesLists = DRAWN_FROM_LISTS.includes(kind)
  const suited: PortType['kind'][] = [drawn.kind]
  if (drawn.kind === 'string') suited.push('literal')
  if (drawn.kind === 'object') suited.push('struct', 'dict')
  if (DRAWN_FROM_FILES.includes(kind)) suited.push('file')
  if (takesLists) suited.push('list', 'matrix')
  if (suited.includes(type.kind)) return reading
  const wanted =
    drawn.kind === 'object' ? `Object${takesLists ? ', a list' : ''} or a struct` : formatType(drawn)
  const message = `The ${kind} widget needs ${wanted}, but the port is ${formatType(type)}.`
  return { ...reading, problems: [{ path: 'type', message }, ...reading.problems] }
}

/** Numbers are checked and converted by the port's unit, so a widget may not show them in another. */
function unitProblems({ kind, options }: Widget, type: PortType): Problem[] {
  const { unit, format = kind === 'progress' ? 'percent' : undefined } = options
  const own = unitOf(type)
  const hasNumbers = leavesOf(type).some(({ kind }) => kind === 'number')
  if (unit !== undefined && unit !== own && hasNumbers)
    return [
      { path: 'unit', message: `A widget cannot set the unit. Write "unit: ${unit}" on the port itself.` },
    ]
  if (own !== null && (format === 'percent' || format === 'currency'))
    return [
      {
        path: 'format',
        message: `A number in ${own} cannot be shown as ${format}. Show it as a plain number.`,
      },
    ]
  return []
}
