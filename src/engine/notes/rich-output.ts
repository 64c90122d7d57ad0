import { createTwoFilesPatch } from 'diff'
import type { Port } from '../../model/types/port-type'
import type { TreeNode } from '../../model/widgets/outputs'
import { type ChartKind, dataTable, hasDataTable } from '../../model/widgets/outputs/data-table'
import { displayOf } from '../../model/widgets/outputs/display'
import { latexPieces } from '../../model/widgets/outputs/latex-pieces'
import type { Output } from '../../model/widgets/outputs/port-output'
import { exactCell } from '../../model/widgets/outputs/table-cells'
import { grouped } from '../../model/wording'
import {
  type Block,
  codeBlocks,
  leftOut,
  MOST,
  paragraph,
  shortened,
  smallPrint,
  tableBlocks,
} from './blocks'
import { chartBlocks } from './chart'
import { describeInline, imageBlock } from './images'
import { proseBlocks } from './prose'
import { dataBlocks } from './tables'

/** Up to here, the numbers behind a chart are printed with it. */
const MOST_CHART_ROWS = 12
const MOST_IMAGES = 12
const DIFF_MS = 1000

/** An output that has a widget, and needs more than a line. */
export async function richBlocks(output: Output, port: Port): Promise<Block[]> {
  const name = port.label ?? port.name
  if (hasDataTable(output)) {
    const display = displayOf(port)
    const data = dataTable(output, display)
    if (output.kind.startsWith('map_'))
      return [smallPrint('The map is given by its data.'), ...dataBlocks(data)]
    const chart = await chartBlocks(output as Output<ChartKind>, display)
    const isDrawn = chart.some(({ kind }) => kind === 'drawing')
    if (!isDrawn || data.rows.length <= MOST_CHART_ROWS) return [...chart, ...dataBlocks(data)]
    return [
      ...chart,
      smallPrint(`Drawn from ${grouped(data.rows.length)} rows, which are in the job's record.`),
    ]
  }
  switch (output.kind) {
    case 'markdown':
      return proseBlocks(output.shape)
    case 'latex':
      if (output.shape.length > MOST.textCharacters) return codeBlocks(output.shape)
      return latexPieces(output.shape).map(({ kind, source }) =>
        kind === 'text' ? paragraph(source.trim()) : { kind: 'formula', latex: source.trim() },
      )
    case 'table':
      return dataBlocks(output.shape)
    case 'image':
      return [imageBlock(output.shape, name)]
    case 'image_grid':
      return captioned(output.shape.images, name)
    case 'image_compare': {
      const { before, after } = output.shape
      return captioned(
        [
          { url: before, label: 'Before' },
          { url: after, label: 'After' },
        ],
        name,
      )
    }
    case 'audio':
    case 'video':
      return [smallPrint(`A note cannot hold ${output.kind}. It is ${describeInline(output.shape)}.`)]
    case 'file':
      return [paragraph(`${output.shape.filename}: ${describeInline(output.shape.data)}`)]
    case 'diff': {
      const { before, after } = output.shape
      const patch = createTwoFilesPatch('before', 'after', before, after, '', '', { timeout: DIFF_MS })
      return patch ? codeBlocks(patch.replace(/^=+\n/, '')) : [...codeBlocks(before), ...codeBlocks(after)]
    }
    case 'tree':
      return codeBlocks(outline(output.shape.root, '').join('\n'))
    case 'timeline':
      return tableBlocks(
        [{ heading: 'When' }, { heading: 'Event' }],
        output.shape.events.map(({ t, label, description }) => [
          String(t),
          { text: shortened(label), detail: description && shortened(description) },
        ]),
      )
    case 'log':
      return codeBlocks(
        output.shape.lines.map(({ t, level, message }) => `${t ?? ''} ${level} ${message}`.trim()).join('\n'),
      )
    case 'kv':
      return tableBlocks(
        [{ heading: 'Name' }, { heading: 'Value' }],
        output.shape.pairs.map(({ key, value }) => [shortened(key), shortened(exactCell(value))]),
      )
    case 'code':
      return codeBlocks(output.shape)
    default:
      return [paragraph(shortened(String(output.shape), MOST.textCharacters))]
  }
}

function captioned(images: { url: string; label?: string }[], name: string): Block[] {
  const blocks = images.slice(0, MOST_IMAGES).map(({ url, label }) => imageBlock(url, name, label))
  return [...blocks, ...leftOut(MOST_IMAGES, images.length, 'images')]
}

function outline({ label, children }: TreeNode, indent: string): string[] {
  return [indent + label, ...children.flatMap((child) => outline(child, `${indent}  `))]
}
