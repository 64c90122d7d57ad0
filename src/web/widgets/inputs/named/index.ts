import type { Port } from '../../../../model/types/port-type'
import { type InputKind, isInputKind } from '../../../../model/widgets/inputs/kinds'
import type { InputWidget } from '../../widget'
import { tableInput } from '../table/table-draft'
import { autocompleteInput } from './autocomplete'
import { multiselectInput, radioInput, selectInput } from './choices'
import { colourInput } from './colour'
import { dateRangeInput, momentInput } from './dates'
import { manyFilesInput, oneFileInput } from './files'
import { hiddenInput, jsonEditorInput } from './json'
import { sliderInput, steppedInput } from './numbers'
import { pointsInput } from './points'
import { checkboxInput, toggleInput } from './switches'
import { tagsInput } from './tags'
import { areaInput, codeInput, lineInput, markdownInput } from './text'

const NAMED_INPUTS = {
  text: lineInput,
  textarea: areaInput,
  markdown: markdownInput,
  code: codeInput,
  number: steppedInput,
  slider: sliderInput,
  select: selectInput,
  radio: radioInput,
  multiselect: multiselectInput,
  checkbox: checkboxInput,
  toggle: toggleInput,
  date: momentInput,
  time: momentInput,
  datetime: momentInput,
  date_range: dateRangeInput,
  file: oneFileInput,
  image: oneFileInput,
  audio: oneFileInput,
  colour: colourInput,
  json: jsonEditorInput,
  tags: tagsInput,
  autocomplete: autocompleteInput,
  table: tableInput,
  map_point: pointsInput,
  map_bbox: pointsInput,
  map_polygon: pointsInput,
  map_multipoint: pointsInput,
  hidden: hiddenInput,
} satisfies Record<InputKind, unknown>

/** The widget that a port names. The cast holds because a port's widget was checked to suit its type. */
export function namedInput({ widget, type }: Port): InputWidget | undefined {
  if (!widget || !isInputKind(widget.kind)) return undefined
  const named = NAMED_INPUTS[widget.kind]
  return (named === oneFileInput && type.kind === 'list' ? manyFilesInput : named) as unknown as InputWidget
}
