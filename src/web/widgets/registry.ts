import type { PortType } from '../../model/types/port-type'
import { getOwn } from '../../model/values/own-keys'
import { isRecord, type Value } from '../../model/values/value'
import { booleanInput } from './inputs/BooleanInput'
import { choiceInput } from './inputs/ChoiceInput'
import { dictInput } from './inputs/DictInput'
import { fileInput } from './inputs/FileInput'
import { jsonInput } from './inputs/JsonInput'
import { listInput } from './inputs/ListInput'
import { matrixInput } from './inputs/MatrixInput'
import { numberInput } from './inputs/NumberInput'
import { namedInput } from './inputs/named'
import { structInput } from './inputs/StructInput'
import { textInput } from './inputs/TextInput'
import { vectorInput } from './inputs/VectorInput'
import { fieldsOutput, listOutput } from './outputs/NestedOutput'
import { numberGridOutput } from './outputs/NumberGridOutput'
import { numberOutput } from './outputs/NumberOutput'
import { booleanOutput, jsonOutput, textOutput } from './outputs/PlainOutput'
import { recordsOutput } from './outputs/RecordsOutput'
import { RICH_OUTPUTS } from './outputs/rich'
import type { InputWidget, OutputWidget, Widgets } from './widget'

// The widgets that a type gives a port. Those that a port names are in inputs/named/ and outputs/rich.ts.

const INPUTS = {
  number: numberInput,
  text: textInput,
  boolean: booleanInput,
  choice: choiceInput,
  vector: vectorInput,
  matrix: matrixInput,
  list: listInput,
  dict: dictInput,
  struct: structInput,
  file: fileInput,
  json: jsonInput,
}

const OUTPUTS = {
  number: numberOutput,
  text: textOutput,
  boolean: booleanOutput,
  numberGrid: numberGridOutput,
  records: recordsOutput,
  list: listOutput,
  fields: fieldsOutput,
  json: jsonOutput,
}

/** The widgets for each kind of type. Of the outputs, the first that fits the value is taken. */
const BY_KIND: Record<PortType['kind'], { input: keyof typeof INPUTS; outputs: (keyof typeof OUTPUTS)[] }> = {
  number: { input: 'number', outputs: ['number'] },
  string: { input: 'text', outputs: ['text'] },
  boolean: { input: 'boolean', outputs: ['boolean'] },
  literal: { input: 'choice', outputs: [] },
  vector: { input: 'vector', outputs: ['numberGrid'] },
  matrix: { input: 'matrix', outputs: ['numberGrid'] },
  list: { input: 'list', outputs: ['numberGrid', 'records', 'list'] },
  dict: { input: 'dict', outputs: ['fields'] },
  struct: { input: 'struct', outputs: ['fields'] },
  file: { input: 'file', outputs: [] },
  object: { input: 'json', outputs: [] },
}

const ANY: PortType = { kind: 'object' }
const PLAIN_NUMBER: PortType = { kind: 'number', name: 'Numeric' }

/** The types to try for a value that has none of its own, such as an extra key of a result. */
function plainTypes(value: Value): PortType[] {
  if (Array.isArray(value)) return [{ kind: 'list', item: ANY }]
  if (isRecord(value)) return [{ kind: 'dict', item: ANY }]
  return [PLAIN_NUMBER, { kind: 'boolean' }, { kind: 'string' }]
}

// The casts hold because BY_KIND gives a widget only the kinds of type that it was written for.
export const widgets: Widgets = {
  input: (port) => namedInput(port) ?? (INPUTS[BY_KIND[port.type.kind].input] as unknown as InputWidget),
  output(value, declared, port) {
    const named = port?.widget && getOwn(RICH_OUTPUTS, port.widget.kind)
    if (named?.fits(value, port?.type ?? ANY)) return { widget: named, type: declared ?? ANY }
    for (const type of [declared ?? ANY, ...plainTypes(value)]) {
      const widget = BY_KIND[type.kind].outputs
        .map((name) => OUTPUTS[name] as unknown as OutputWidget)
        .find((candidate) => candidate.fits(value, type))
      if (widget) return { widget, type }
    }
    return { widget: OUTPUTS.json, type: ANY }
  },
}
