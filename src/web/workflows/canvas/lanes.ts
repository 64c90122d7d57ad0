import type { Point } from '../state/edits'
import type { Box } from './geometry'

/** A level stretch by which an edge passes the cards between its ends. */
export interface Lane {
  y: number
  from: number
  to: number
}

const CLEARANCE = 10
/** Room for the curve between an end and the lane. */
const TURN = 16
const LONGEST_DETOUR = 600

/** The height at `x` of a curve that leaves and arrives level, near enough to tell what it crosses. */
function heightAt(x: number, source: Point, target: Point): number {
  const share = (x - source.x) / (target.x - source.x)
  return source.y + (target.y - source.y) * share * share * (3 - 2 * share)
}

/** An edge that went behind a card would seem to end there. Undefined where the direct way is clear. */
export function laneBetween(source: Point, target: Point, cards: Box[]): Lane | undefined {
  const between = cards.filter(({ x, width }) => x >= source.x + TURN && x + width <= target.x - TURN)
  const isCrossed = between.some(({ x, y, width, height }) => {
    const heights = [heightAt(x, source, target), heightAt(x + width, source, target)]
    return Math.max(...heights) > y - CLEARANCE / 2 && Math.min(...heights) < y + height + CLEARANCE / 2
  })
  if (!isCrossed) return undefined

  const middle = (source.y + target.y) / 2
  const detour = (y: number): number =>
    Math.abs(y - source.y) + Math.abs(y - target.y) + Math.abs(y - middle) / 100
  const free: number[] = []
  let top = Number.NEGATIVE_INFINITY
  for (const { y, height } of between.sort((a, b) => a.y - b.y)) {
    if (y - CLEARANCE >= top) free.push(Math.min(Math.max(middle, top), y - CLEARANCE))
    top = Math.max(top, y + height + CLEARANCE)
  }
  const y = free.reduce((best, one) => (detour(one) < detour(best) ? one : best), Math.max(middle, top))
  if (detour(y) - Math.abs(target.y - source.y) > LONGEST_DETOUR) return undefined
  return {
    y,
    from: Math.min(...between.map(({ x }) => x)),
    to: Math.max(...between.map(({ x, width }) => x + width)),
  }
}

/** An SVG path by way of a lane, and the place for its label. */
export function pathAlong(
  source: Point,
  { y, from, to }: Lane,
  target: Point,
): [path: string, x: number, y: number] {
  const [turnIn, turnOut] = [(source.x + from) / 2, (to + target.x) / 2]
  const enter = `M${source.x},${source.y} C${turnIn},${source.y} ${turnIn},${y} ${from},${y}`
  const leave = `C${turnOut},${y} ${turnOut},${target.y} ${target.x},${target.y}`
  return [`${enter} H${to} ${leave}`, turnOut, (y + target.y) / 2]
}
