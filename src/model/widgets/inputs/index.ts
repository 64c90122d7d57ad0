import type { Problem } from '../../result'
import { didYouMean } from '../../suggest'
import type { PortType, Widget } from '../../types/port-type'
import type { Value, Values } from '../../values/value'
import { quote } from '../../wording'
import { catalogType } from './catalog-type'
import { INPUT_KINDS, isInputKind, optionsOf, takesFiles } from './kinds'
import { readOptions } from './read-options'

export { checkInputValue } from './check-widget'
export { INPUT_KINDS, isInputKind } from './kinds'
export { sampleInput } from './sample'

export interface InputWidgetReading {
  widget: Widget
  type: PortType
  /** The path of each is the name of a field. */
  problems: Problem[]
  warnings: Problem[]
}

/**
 * Checks a kind's own fields, and gives the type of an input that has only this widget. Any other key of
 * `options` is warned of. Pass the input's default: a date range and a box take its shape. Check that
 * default with `checkInputValue`.
 * @example readInputWidget('slider', { min: 0, max: 10 }).type // Float
 */
export function readInputWidget(kind: string, options: Values, fallback?: Value): InputWidgetReading {
  if (!isInputKind(kind)) {
    const message = `${quote(kind)} is not a type of input.${didYouMean(kind, INPUT_KINDS)}`
    const problems = [{ path: 'type', message }]
    return { widget: { kind, options: {} }, type: { kind: 'object' }, problems, warnings: [] }
  }
  const { options: own, problems, warnings } = readOptions(kind, options)
  const widget = { kind, options: own }
  if (takesFiles({ widget })) own.inline = true
  return { widget, type: catalogType(kind, optionsOf({ widget }), fallback), problems, warnings }
}
