import { counted, listed } from '../../../wording'
import { formatNumber, quantityText } from '../format-number'
import type { PieChart, Treemap } from '../shapes'
import { amount, type Drawing, type Hovered, itemTooltip, type Picture, withArea } from './drawing'

// Charts of the parts of a whole.

export function pieChart({ slices }: PieChart, drawing: Drawing): Picture {
  const { theme, unit } = drawing
  const data = withArea(slices, 'slice', drawing).map(({ label, value }) => ({ name: label, value }))
  const total = data.reduce((sum, { value }) => sum + value, 0)
  const size = ({ value }: { value?: unknown }): string =>
    `${quantityText(Number(value), unit)} (${formatNumber(Number(value) / total, { format: 'percent', precision: 1 }).number})`
  const text = (slice: Hovered): string => `${slice.name}\n${size(slice)}`
  return {
    option: {
      tooltip: itemTooltip(text),
      series: {
        type: 'pie',
        data,
        radius: ['36%', '68%'],
        label: { color: theme.ink, lineHeight: 16, overflow: 'break', formatter: text },
        itemStyle: { borderColor: theme.surface, borderWidth: data.length > 50 ? 0 : 2 },
      },
    },
    marks: data.length,
    summary: listed(
      data.map((slice) => `${slice.name} ${size(slice)}`),
      'and',
    ),
  }
}

interface Tile {
  name: string
  value: number
  children?: Tile[]
}

export function treemap({ nodes }: Treemap, drawing: Drawing): Picture {
  const { theme, unit, note } = drawing
  const childrenOf = Map.groupBy(nodes, ({ parent }) => parent)
  let reached = 0
  let [unsized, outgrown] = [0, 0]
  const tilesIn = (parent: string | undefined): Tile[] =>
    (childrenOf.get(parent) ?? []).flatMap(({ id, label, value }): Tile[] => {
      reached++
      const children = tilesIn(id)
      const own = value !== null && Number.isFinite(value) && value > 0 ? value : 0
      if (children.length === 0) {
        if (own === 0 && value !== 0) unsized++
        return own > 0 ? [{ name: label, value: own }] : []
      }
      const parts = children.reduce((sum, child) => sum + child.value, 0)
      if (own > 0 && own < parts * 0.999) outgrown++
      // Without it, the parts would stretch to fill their group and look larger than they are.
      const rest = own > parts * 1.001 ? [{ name: `Rest of ${label}`, value: own - parts }] : []
      return [{ name: label, value: rest.length > 0 ? own : parts, children: [...children, ...rest] }]
    })
  const data = tilesIn(undefined)
  if (unsized > 0) note(`${amount(unsized, 'node')} negative, missing or not finite, and not drawn.`)
  if (outgrown > 0)
    note(`${amount(outgrown, 'group')} smaller than the sum of its parts, and drawn as that sum.`)
  if (reached < nodes.length)
    note(`${amount(nodes.length - reached, 'node')} in a loop of parents, and not drawn.`)

  const text = ({ name, value }: { name: string; value?: unknown }, between = '\n'): string =>
    `${name}${between}${quantityText(Number(value), unit)}`
  const gaps = { borderColor: theme.surface, gapWidth: 2 }
  return {
    option: {
      tooltip: itemTooltip((tile) => text(tile)),
      series: {
        type: 'treemap',
        data,
        ...{ left: 0, right: 0, top: 0, bottom: 0 },
        roam: false,
        nodeClick: false,
        breadcrumb: { show: false },
        label: { color: theme.surface, lineHeight: 16, formatter: (tile) => text(tile) },
        upperLabel: { show: true, height: 22, color: theme.ink, formatter: (tile) => text(tile, ': ') },
        itemStyle: gaps,
        levels: [{ itemStyle: { ...gaps, gapWidth: 6 }, upperLabel: { show: false } }],
      },
    },
    marks: data.length && reached,
    summary: `${counted(nodes.length, 'node')}: ${listed(
      data.map((tile) => text(tile, ' ')),
      'and',
    )}`,
  }
}
