import Elk, { type ElkNode } from 'elkjs/lib/elk-api.js'
import { counted } from '../../model/wording'
import { type Block, MOST, smallPrint, startOf } from './blocks'
import { PAGE_WIDTH } from './chart'
import { escaped } from './write-html'

export interface Box {
  key: string
  title: string
  lines: string[]
  look: 'input' | 'done' | 'failed' | 'idle'
}

export interface Arrow {
  from: string
  to: string
  /** Its conversions, such as `mm → m`. */
  label: string
}

const PAGE_HEIGHT = 800
const TEXT = { width: 5.7, height: 13, padding: 6, longest: 34 }
const LOOKS: Record<Box['look'], string> = {
  input: 'fill="#f4f5f7" stroke="#bcc3cb"',
  done: 'fill="#fff" stroke="#16789a" stroke-width="1.3"',
  failed: 'fill="#fbeceb" stroke="#b3342b" stroke-width="2"',
  idle: 'fill="#fff" stroke="#66727f" stroke-dasharray="4 3"',
}

const cut = (text: string): string =>
  text.length > TEXT.longest ? `${startOf(text, TEXT.longest - 1)}…` : text

const textsOf = ({ title, lines }: Box): string[] => [title, ...lines].map(cut)

/** A workflow's graph, laid out across or down, whichever fills the page better. */
export async function graphBlock(boxes: Box[], arrows: Arrow[]): Promise<Block> {
  if (boxes.length > MOST.drawnNodes)
    return smallPrint(
      `The graph is left out: it has ${boxes.length} nodes, and a page holds ${MOST.drawnNodes}.`,
    )
  const worker = new Worker(Bun.resolveSync('elkjs/lib/elk-worker.min.js', import.meta.dir))
  const broken = new Promise<never>((_, reject) => worker.addEventListener('error', reject))
  try {
    const elk = new Elk({ workerFactory: () => worker, algorithms: ['layered'] })
    const layOut = (direction: string): Promise<ElkNode> => elk.layout(toElk(boxes, arrows, direction))
    const [across, down] = await Promise.race([Promise.all([layOut('RIGHT'), layOut('DOWN')]), broken])
    const scale = ({ width = 1, height = 1 }: ElkNode): number =>
      Math.min(1, PAGE_WIDTH / width, PAGE_HEIGHT / height)
    const svg = draw(scale(down) > scale(across) ? down : across, boxes)
    return {
      kind: 'drawing',
      svg,
      summary: `The graph of the workflow, with ${counted(boxes.length, 'node')}`,
    }
  } finally {
    worker.terminate()
  }
}

function toElk(boxes: Box[], arrows: Arrow[], direction: string): ElkNode {
  const idOf = (key: string): string => `n${boxes.findIndex((box) => box.key === key)}`
  return {
    id: 'graph',
    layoutOptions: {
      'elk.algorithm': 'layered',
      'elk.direction': direction,
      'elk.padding': '[top=2,left=2,bottom=2,right=2]',
      'elk.spacing.nodeNode': '12',
      'elk.layered.spacing.nodeNodeBetweenLayers': '16',
      'elk.layered.spacing.edgeEdgeBetweenLayers': '6',
      'elk.layered.spacing.edgeNodeBetweenLayers': '12',
      'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
    },
    children: boxes.map((box) => {
      const texts = textsOf(box)
      const longest = Math.max(...texts.map((text, index) => Bun.stringWidth(text) * (index ? 1 : 1.12)))
      const [width, height] = [longest * TEXT.width, texts.length * TEXT.height]
      return {
        id: idOf(box.key),
        width: Math.ceil(width) + 2 * TEXT.padding,
        height: height + 2 * TEXT.padding,
      }
    }),
    edges: arrows.map(({ from, to, label }, index) => ({
      id: `e${index}`,
      sources: [idOf(from)],
      targets: [idOf(to)],
      labels: label
        ? [{ text: cut(label), width: (cut(label).length + 2) * TEXT.width, height: TEXT.height }]
        : [],
    })),
  }
}

function draw({ width, height, children = [], edges = [] }: ElkNode, boxes: Box[]): string {
  const text = (x: number, y: number, words: string, look: string): string =>
    `<text x="${x}" y="${y + TEXT.height - 3}" ${look}>${escaped(words)}</text>`
  const lines = edges.flatMap(({ sections = [], labels = [] }) => [
    ...sections.map(({ startPoint, bendPoints = [], endPoint }) => {
      const points = [startPoint, ...bendPoints, endPoint].map(({ x, y }) => `${x},${y}`).join(' ')
      return `<polyline points="${points}" fill="none" stroke="#66727f" marker-end="url(#arrow)"/>`
    }),
    ...labels.map(({ x = 0, y = 0, text: words = '' }) => text(x, y, words, 'fill="#9a5200"')),
  ])
  const nodes = boxes.flatMap((box, index) => {
    const { x = 0, y = 0, ...size } = children.find(({ id }) => id === `n${index}`) ?? { id: '' }
    return [
      `<rect x="${x}" y="${y}" width="${size.width}" height="${size.height}" rx="4" ${LOOKS[box.look]}/>`,
      ...textsOf(box).map((words, row) =>
        text(x + TEXT.padding, y + TEXT.padding + row * TEXT.height, words, row ? '' : 'font-weight="600"'),
      ),
    ]
  })
  const arrow =
    '<marker id="arrow" viewBox="0 0 6 6" refX="6" refY="3" markerWidth="6" markerHeight="6" orient="auto"><path d="M0 0L6 3L0 6z" fill="#66727f"/></marker>'
  const frame = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`
  const font = 'font-family="Helvetica, Arial, sans-serif" font-size="10.5" fill="#181d23"'
  return `<svg xmlns="http://www.w3.org/2000/svg" ${frame} ${font}>${arrow}${[...lines, ...nodes].join('')}</svg>`
}
