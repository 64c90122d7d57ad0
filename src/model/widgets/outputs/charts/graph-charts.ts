import { counted } from '../../../wording'
import { safeColour, seriesColour } from '../colours'
import { quantityText } from '../format-number'
import type { Network, Sankey } from '../shapes'
import { extent } from '../statistics'
import { type Drawing, type Hovered, itemTooltip, type Picture, withArea } from './drawing'

/** Beyond this, laying nodes out by forces would hold up the page. */
const MAX_FORCED_NODES = 200
const MAX_LABELLED = 80

interface Link {
  source: string
  target: string
}

function hasLoop(links: Link[]): boolean {
  const leaving = Map.groupBy(links, ({ source }) => source)
  const entering = new Map<string, number>()
  for (const { target } of links) entering.set(target, (entering.get(target) ?? 0) + 1)
  const free = [...leaving.keys()].filter((id) => !entering.has(id))
  let passed = 0
  for (const id of free) {
    for (const { target } of leaving.get(id) ?? []) {
      passed++
      entering.set(target, (entering.get(target) ?? 0) - 1)
      if (entering.get(target) === 0) free.push(target)
    }
  }
  return passed < links.length
}

/** ECharts knows nodes by their places, as it keeps ids in plain objects, where `__proto__` is no key. */
function byPlace(nodes: Sankey['nodes']): {
  ends(link: Link): { source: number; target: number }
  title(link: Link | undefined): string
} {
  const places = new Map(nodes.map(({ id }, index) => [id, index]))
  const placeOf = (id = ''): number => places.get(id) ?? -1
  return {
    ends: ({ source, target }) => ({ source: placeOf(source), target: placeOf(target) }),
    title: (link) => `${nodes[placeOf(link?.source)]?.label} → ${nodes[placeOf(link?.target)]?.label}`,
  }
}

export function sankey(shape: Sankey, drawing: Drawing): Picture {
  const { theme, unit } = drawing
  const links = withArea(shape.links, 'link', drawing)
  const joined = new Set(links.flatMap(({ source, target }) => [source, target]))
  const nodes = shape.nodes.filter(({ id }) => joined.has(id))
  const picture = {
    marks: links.length,
    summary: `${counted(links.length, 'flow')} between ${counted(nodes.length, 'node')}`,
  }
  if (hasLoop(links)) {
    drawing.note('The flows run in a loop, which a Sankey diagram cannot show.')
    return { ...picture, option: null }
  }
  const { ends, title } = byPlace(nodes)
  const sources = new Set(links.map(({ source }) => source))
  const text = ({ dataType, dataIndex, value }: Hovered): string =>
    `${dataType === 'edge' ? title(links[dataIndex]) : nodes[dataIndex]?.label}\n${quantityText(Number(value), unit)}`
  return {
    ...picture,
    option: {
      tooltip: itemTooltip(text),
      series: {
        type: 'sankey',
        ...{ left: 2, right: 2, top: 8, bottom: 12 },
        nodeWidth: 12,
        nodeGap: Math.min(16, 160 / nodes.length),
        draggable: false,
        data: nodes.map(({ id }, index) => ({
          name: `node ${index}`,
          itemStyle: { color: seriesColour(theme, index) },
          label: { position: sources.has(id) ? 'right' : 'left' },
        })),
        links: links.map((link) => ({ ...ends(link), value: link.value })),
        label: { color: theme.ink, lineHeight: 15, formatter: text },
        lineStyle: { color: 'source', opacity: 0.28 },
      },
    },
  }
}

export function network({ nodes, edges }: Network, drawing: Drawing): Picture {
  const { theme, unit } = drawing
  const { ends, title } = byPlace(nodes)
  const isPlaced = nodes.every(({ x, y }) => x !== undefined && y !== undefined)
  const heaviest = extent(edges.map(({ weight }) => weight && Math.abs(weight)))?.[1] || 1
  const widthOf = (weight: number | undefined): number =>
    weight !== undefined && Number.isFinite(weight) ? 0.75 + (4 * Math.abs(weight)) / heaviest : 1.5
  const edgeText = (index: number): string => {
    const { label, weight } = edges[index] ?? {}
    return [title(edges[index]), label, weight !== undefined && quantityText(weight, unit)]
      .filter(Boolean)
      .join('\n')
  }
  const nodeText = ({ dataIndex }: Hovered): string => nodes[dataIndex]?.label ?? ''
  return {
    option: {
      tooltip: itemTooltip((item) => (item.dataType === 'edge' ? edgeText(item.dataIndex) : nodeText(item))),
      series: {
        type: 'graph',
        ...{ left: 40, right: 40, top: 32, bottom: 24 },
        layout: isPlaced ? 'none' : nodes.length <= MAX_FORCED_NODES ? 'force' : 'circular',
        preserveAspect: true,
        force: {
          initLayout: 'circular',
          layoutAnimation: false,
          repulsion: 2400 / (nodes.length + 8),
          edgeLength: 260 / Math.sqrt(nodes.length + 4),
          gravity: 0.2,
        },
        roam: 'move',
        symbolSize: nodes.length > MAX_LABELLED ? 6 : 14,
        label: {
          show: nodes.length <= MAX_LABELLED,
          position: 'top',
          color: theme.ink,
          textBorderColor: theme.surface,
          textBorderWidth: 3,
          formatter: nodeText,
        },
        edgeLabel: {
          show: edges.length <= MAX_LABELLED,
          color: theme.muted,
          fontSize: 11,
          formatter: ({ dataIndex }) => edges[dataIndex]?.label ?? '',
        },
        data: nodes.map(({ x = 0, y = 0, colour }, index) => ({
          name: `node ${index}`,
          // Up is positive in a tool's coordinates, and negative on a screen.
          ...(isPlaced && { x, y: -y }),
          itemStyle: { color: safeColour(colour) ?? seriesColour(theme, 0) },
        })),
        links: edges.map((edge) => ({
          ...ends(edge),
          lineStyle: {
            color: safeColour(edge.colour) ?? theme.muted,
            width: widthOf(edge.weight),
            opacity: 0.8,
          },
        })),
      },
    },
    marks: nodes.length + edges.length,
    summary: `${counted(nodes.length, 'node')} joined by ${counted(edges.length, 'edge')}`,
  }
}
