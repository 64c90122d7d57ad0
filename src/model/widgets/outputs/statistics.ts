import type { Datum, Histogram } from './shapes'

export const MAX_BINS = 2000

export function finiteOnly(values: Iterable<Datum | undefined>): number[] {
  return [...values].filter((value): value is number => Number.isFinite(value))
}

/** The least and the greatest of the finite numbers, if there are any. */
export function extent(values: Iterable<Datum | undefined>): [number, number] | undefined {
  let [least, most] = [Infinity, -Infinity]
  for (const value of values) {
    if (typeof value !== 'number' || !Number.isFinite(value)) continue
    if (value < least) least = value
    if (value > most) most = value
  }
  return least <= most ? [least, most] : undefined
}

/** The least, the three quartiles and the greatest. Quartiles are interpolated, as numpy's are. */
export function fiveNumbers(values: Datum[]): number[] {
  const sorted = Float64Array.from(finiteOnly(values)).sort()
  if (sorted.length === 0) return []
  return [0, 0.25, 0.5, 0.75, 1].map((share) => {
    const place = share * (sorted.length - 1)
    const [below = 0, above = 0] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]]
    return below + (above - below) * (place % 1)
  })
}

/** The nearest of 1, 2 and 5 times a power of ten that is no smaller. */
export function roundStep(step: number): number {
  const power = 10 ** Math.floor(Math.log10(step))
  return power * ([1, 2, 5].find((factor) => factor * power >= step) ?? 10)
}

function edgesFor(values: number[], count: number | undefined): number[] {
  const [least, most] = extent(values) ?? [0, 1]
  const [from, to] = least === most ? [least - 0.5, most + 0.5] : [least, most]
  const evenly = (bins: number): number[] =>
    Array.from({ length: bins + 1 }, (_, index) =>
      index === bins ? to : from + index * ((to - from) / bins),
    )
  if (count !== undefined) return evenly(Math.min(count, MAX_BINS))

  const wanted = Math.min(60, Math.ceil(2 * Math.cbrt(values.length || 1)) + 2)
  const step = roundStep((to - from) / wanted)
  const first = Math.floor(from / step)
  const bins = Math.floor(to / step) - first + 1
  const round = Array.from({ length: Math.min(bins, MAX_BINS) + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(15)),
  )
  return (round[0] ?? Infinity) <= from && (round.at(-1) ?? -Infinity) >= to ? round : evenly(wanted)
}

/** Each bin holds its lower edge, and the last its upper edge too. */
export function countBins({ values, bins }: Histogram): { from: number; to: number; count: number }[] {
  const finite = finiteOnly(values)
  const edges = Array.isArray(bins) ? bins : edgesFor(finite, bins)
  const counted = edges.slice(1).map((to, index) => ({ from: edges[index] ?? to, to, count: 0 }))
  for (const value of finite) {
    let [low, high] = [0, counted.length - 1]
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if (value >= (edges[middle] ?? 0)) low = middle
      else high = middle - 1
    }
    const bin = counted[low]
    if (bin && value >= bin.from && value <= bin.to) bin.count++
  }
  return counted
}
