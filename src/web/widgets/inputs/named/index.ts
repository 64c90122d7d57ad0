import { lazy } from 'react'
import type { Port } from '../../../../model/types/port-type'
import { type InputKind, isInputKind } from '../../../../model/widgets/inputs/kinds'
import type { InputWidget } from '../../widget'
import { jsonInput } from '../JsonInput'
import { tableRules } from '../table/table-draft'
import { autocompleteInput } from './autocomplete'
import { multiselectInput, radioInput, selectInput } from './choices'
import { colourInput } from './colour'
import { dateRangeInput, momentInput } from './dates'
import { manyFilesRules, oneFileRules } from './files'
import { hiddenInput } from './hidden'
import { sliderRules, steppedInput } from './numbers'
import { pointsRules } from './points'
import { checkboxInput, toggleInput } from './switches'
import { tagsInput } from './tags'
import { areaInput, lineInput, textWidget } from './text'

// The heavy fields load on demand.
const CodeField = lazy(async () => ({ default: (await import('./editors')).CodeField }))
const MarkdownField = lazy(async () => ({ default: (await import('./editors')).MarkdownField }))
const JsonField = lazy(async () => ({ default: (await import('./editors')).JsonField }))
const OneFileField = lazy(async () => ({ default: (await import('./FileFields')).OneFileField }))
const ManyFilesField = lazy(async () => ({ default: (await import('./FileFields')).ManyFilesField }))

const oneFileInput = { ...oneFileRules, Field: OneFileField }
const manyFilesInput = { ...manyFilesRules, Field: ManyFilesField }
const pointsInput = { ...pointsRules, Field: lazy(() => import('./MapField')) }

const NAMED_INPUTS = {
  text: lineInput,
  textarea: areaInput,
  markdown: textWidget(MarkdownField),
  code: textWidget(CodeField),
  number: steppedInput,
  slider: { ...sliderRules, Field: lazy(() => import('./SliderField')) },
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
  json: { ...jsonInput, Field: JsonField },
  tags: tagsInput,
  autocomplete: autocompleteInput,
  table: { ...tableRules, Field: lazy(() => import('../table/TableField')) },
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
