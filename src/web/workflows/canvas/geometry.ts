// Cards have sizes that follow from their rows, so they can be placed before they are drawn.
export const HEADER_HEIGHT = 44
export const ROW_HEIGHT = 24
export const BOTTOM_PADDING = 6
export const INPUT_WIDTH = 176
export const CARD_WIDTH = 232
export const CARD_GAP = 12

export interface Box {
  x: number
  y: number
  width: number
  height: number
}

/** From a card's top to the port of row `index`. The heading's own port is row -1. */
export function portOffset(index: number): number {
  return index < 0 ? HEADER_HEIGHT / 2 : HEADER_HEIGHT + (index + 0.5) * ROW_HEIGHT
}

export function boundsOf(boxes: Box[]): Box {
  if (boxes.length === 0) return { x: 0, y: 0, width: 0, height: 0 }
  const [x, y] = [Math.min(...boxes.map((box) => box.x)), Math.min(...boxes.map((box) => box.y))]
  const right = Math.max(...boxes.map((box) => box.x + box.width))
  const bottom = Math.max(...boxes.map((box) => box.y + box.height))
  return { x, y, width: right - x, height: bottom - y }
}

/** How far down `box` has to go to be clear of all `others`. */
export function firstFreeY(box: Box, others: Box[]): number {
  const inColumn = others.filter(({ x, width }) => x < box.x + box.width && box.x < x + width)
  let { y } = box
  for (const other of inColumn.sort((a, b) => a.y - b.y)) {
    if (other.y < y + box.height + CARD_GAP) y = Math.max(y, other.y + other.height + CARD_GAP)
  }
  return y
}
