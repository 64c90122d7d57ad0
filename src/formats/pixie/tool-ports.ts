import type { Problem } from '../../model/result'
import { didYouMean } from '../../model/suggest'
import type { Port, PortType, Widget } from '../../model/types/port-type'
import type { Value } from '../../model/values/value'
import { checkInputValue, INPUT_KINDS, readInputWidget } from '../../model/widgets/inputs'
import { DISPLAY_KEY, OUTPUT_KINDS, readOutputWidget } from '../../model/widgets/outputs'
import { listed, quote } from '../../model/wording'
import { isPortName } from '../names'
import type { Fields } from './fields'

/** A port of a tool. Each has a widget, whose kind is the `type` of tool.json. */
export type ToolPort = Port & { widget: Widget }

interface ReadWidget {
  widget: Widget
  type: PortType
  problems: Problem[]
  warnings: Problem[]
}

const KEY_RULE = 'a name of up to 100 letters, digits, "_" and "-"'
/** These are sent with a job's result, beside its outputs. */
const RESULT_KEYS = [DISPLAY_KEY, '_artifacts', '_output_files']

export function readInputs(items: Fields[]): ToolPort[] {
  const keys = checkKeys(items, 'input')
  return items.flatMap((item) => {
    const shown = { group: item.text('group'), showIf: readShowIf(item, keys) }
    const required = item.flag('required') ?? true
    const stated = item.any('default')
    const port = readPort(item, INPUT_KINDS, (kind) => readInputWidget(kind, item.rest(), stated))
    if (!port) return []
    if (stated !== undefined)
      return { ...port, ...shown, required: false, default: readDefault(item, port, stated) }
    if (port.widget.kind !== 'hidden') return { ...port, ...shown, required }
    if (!item.has('default'))
      item.fail('', `(${port.name}) is hidden, so it needs a default.`, 'schemas_coherent')
    return { ...port, ...shown, required: false, default: null }
  })
}

export function readOutputs(items: Fields[]): ToolPort[] {
  checkKeys(items, 'output')
  return items.flatMap((item) => {
    const layout = item.choice('layout', ['panel', 'tab', 'inline'])
    const stated = { caption: item.text('caption'), streaming: item.flag('streaming') || undefined }
    const port = readPort(item, OUTPUT_KINDS, (kind) => readOutputWidget(kind, item.rest()))
    if (!port) return []
    if (RESULT_KEYS.includes(port.name))
      item.fail('key', `is ${port.name}, which a job's result uses. Rename it.`)
    return { ...port, ...stated, placement: layout === 'panel' ? undefined : layout }
  })
}

/** Call it last: the fields that nothing has read by then are the widget's own. */
function readPort(
  item: Fields,
  kinds: readonly string[],
  readWidget: (kind: string) => ReadWidget,
): ToolPort | null {
  const name = item.requiredText('key', KEY_RULE, isPortName)
  const described = { label: item.requiredText('label'), description: item.text('description') }
  const kind = item.requiredText('type')
  if (kind === undefined) return null
  if (!kinds.includes(kind)) {
    const offer = didYouMean(kind, kinds) || ` Choose from ${listed(kinds, 'and')}.`
    return item.fail('type', `is ${quote(kind)}, which is not a known type.${offer}`) ?? null
  }
  const { widget, type, problems, warnings } = readWidget(kind)
  const place = name === undefined ? item.path : `${item.path} (${name})`
  for (const { message } of problems) item.report('fail', `${place}: ${message}`)
  for (const { message } of warnings) item.report('warn', `${place}: ${message}`)
  return name === undefined || problems.length > 0
    ? null
    : { name, type, required: true, ...described, widget }
}

function checkKeys(items: Fields[], noun: string): Set<string> {
  const keys = new Set<string>()
  for (const item of items) {
    const key = item.any('key')
    if (typeof key !== 'string') continue
    if (keys.has(key))
      item.fail('key', `is ${quote(key)}, as an earlier ${noun}'s is. Rename one.`, 'schemas_coherent')
    keys.add(key)
  }
  return keys
}

function readShowIf(item: Fields, keys: Set<string>): Port['showIf'] {
  const condition = item.object('show_if')
  const port = condition?.requiredText('key')
  if (!condition || port === undefined) return undefined
  if (!condition.has('equals'))
    condition.fail('equals', 'is missing. It needs the value that shows this input.')
  const equals = condition.any('equals') ?? null
  condition.warnOfRest()
  if (!keys.has(port)) {
    condition.fail(
      'key',
      `is ${quote(port)}, which names no input.${didYouMean(port, keys)}`,
      'schemas_coherent',
    )
  }
  return { port, equals }
}

/** A default that does not fit is only warned of: Pixie sends it as it stands, and so does Toolcrib. */
function readDefault(item: Fields, port: Port, stated: Value): Value {
  const checked = checkInputValue(stated, port)
  if (checked.ok) return checked.value
  for (const { message } of checked.problems) item.warn('default', `does not fit: ${message}`)
  return stated
}
