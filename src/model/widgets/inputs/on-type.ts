import type { Problem } from '../../result'
import { formatType } from '../../types/format-type'
import type { PortType, Widget } from '../../types/port-type'
import { checkValue } from '../../values/check-value'
import type { Value, Values } from '../../values/value'
import { type Choice, type InputKind, OWN_FIELDS, optionsOf } from './kinds'
import { readOptions } from './read-options'
import { isFlatStruct, suitOf } from './suits'

/** The fields that a type already answers, so that an author need not repeat them. */
function impliedBy(item: PortType): Values {
  if (item.kind === 'literal') return { options: item.members }
  return isFlatStruct(item) ? { columns: item.fields.map(({ name }) => ({ key: name })) } : {}
}

/** Reads the widget of an input that has a type of its own. The type stands, and the widget must suit it. */
export function readInputWidgetOn(
  type: PortType,
  kind: InputKind,
  given: Values,
): { widget: Widget; problems: Problem[]; warnings: Problem[] } {
  const refuse = (path: string, message: string): ReturnType<typeof readInputWidgetOn> => ({
    widget: { kind, options: {} },
    problems: [{ path, message }],
    warnings: [],
  })
  const { wanted, fits } = suitOf(kind, { range: given.range === true, multiple: given.multiple === true })
  if (!fits(type))
    return refuse('type', `The ${kind} widget needs ${wanted}, but the port is ${formatType(type)}.`)
  if (kind === 'autocomplete')
    return refuse(
      'type',
      'An autocomplete widget asks a running service. Use a select with "searchable: true".',
    )
  if (kind === 'table' && given.columns !== undefined)
    return refuse('columns', 'The fields of the port\'s type are the columns. Leave "columns" out.')

  const item = type.kind === 'list' ? type.item : type
  const own: readonly string[] = OWN_FIELDS[kind]
  const implied = Object.entries(impliedBy(item)).filter(([name]) => own.includes(name))
  const { options, problems, warnings } = readOptions(kind, { ...Object.fromEntries(implied), ...given })
  const widget = { kind, options }
  const choices = optionsOf({ widget }).options
  if (choices) options.options = choices.map((choice) => asValueOf(item, choice, problems))
  return { widget, problems, warnings }
}

/** An option such as `12 mm` becomes the value that the function receives, and keeps its label. */
function asValueOf(type: PortType, { value, label }: Choice, problems: Problem[]): Value {
  const checked = checkValue(value, type, 'Each option')
  if (checked.ok) return { value: checked.value, label }
  problems.push(...checked.problems.map(({ message }) => ({ path: 'options', message })))
  return null
}
