import { writeJson } from '../../../../model/json'
import type { Value } from '../../../../model/values/value'
import { dataTable, hasDataTable } from '../../../../model/widgets/outputs/data-table'
import type { Display } from '../../../../model/widgets/outputs/display'
import type { Output } from '../../../../model/widgets/outputs/port-output'
import { tableAsText } from '../../../../model/widgets/outputs/table-cells'

/** What an output's Copy button gives, and the words for it. Numbers keep every digit. */
export function copyOf(output: Output, display: Display, value: Value): { what: string; text: () => string } {
  if (hasDataTable(output))
    return { what: 'the data of', text: () => tableAsText(dataTable(output, display), '\t') }
  const { kind, shape } = output
  if (kind === 'table') return { what: 'all the rows of', text: () => tableAsText(shape, '\t') }
  if (kind === 'image' || kind === 'audio' || kind === 'video')
    return { what: 'the address of', text: () => shape }
  if (typeof shape === 'string') return { what: 'the text of', text: () => shape }
  if (kind === 'log') {
    const text = (): string =>
      shape.lines.map(({ t = '', level, message }) => `${t} ${level} ${message}`.trim()).join('\n')
    return { what: 'the text of', text }
  }
  return { what: 'the JSON of', text: () => writeJson(value, 2) }
}
