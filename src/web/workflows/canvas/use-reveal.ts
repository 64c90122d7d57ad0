import { getViewportForBounds, useReactFlow } from '@xyflow/react'
import { type RefObject, useEffect, useEffectEvent } from 'react'
import type { Card } from './drawing'
import { boundsOf } from './geometry'

export const MIN_ZOOM = 0.05
/** Below this a card cannot be read. */
const READABLE_ZOOM = 0.6
const PADDING = '28px'

/** Brings the cards with these keys into view, or all for no keys, whenever `keys` is a new array. */
export function useReveal(
  keys: string[] | null,
  cards: Card[],
  frame: RefObject<HTMLElement | null>,
): (keys: string[]) => void {
  const flow = useReactFlow()

  function reveal(wanted: string[]): void {
    if (!frame.current || cards.length === 0) return
    const { clientWidth: width, clientHeight: height } = frame.current
    const fit = (some: Card[]): ReturnType<typeof getViewportForBounds> =>
      getViewportForBounds(boundsOf(some), width, height, MIN_ZOOM, 1, PADDING)
    const chosen = new Set(wanted)
    const own = cards.filter(({ key }) => chosen.has(key))
    const { x, y, zoom } = flow.getViewport()
    const box = boundsOf(own)
    const [left, top] = [box.x * zoom + x, box.y * zoom + y]
    const isInView =
      left >= 0 && top >= 0 && left + box.width * zoom <= width && top + box.height * zoom <= height
    if (own.length > 0 && isInView && zoom >= READABLE_ZOOM) return
    const whole = fit(cards)
    void flow.setViewport(own.length === 0 || whole.zoom >= READABLE_ZOOM ? whole : fit(own))
  }

  const onAsked = useEffectEvent(reveal)
  const isReady = flow.viewportInitialized
  useEffect(() => {
    if (isReady) onAsked([])
  }, [isReady])
  useEffect(() => {
    if (keys) onAsked(keys)
  }, [keys])
  return reveal
}
