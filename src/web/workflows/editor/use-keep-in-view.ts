import { useReactFlow } from '@xyflow/react'
import { type RefObject, useLayoutEffect, useState } from 'react'

const MARGIN = 24

/** A click on a node opens the properties, which may cover it. Gives the function that pans it clear. */
export function useKeepInView(frame: RefObject<HTMLElement | null>): (node: Element) => void {
  const flow = useReactFlow()
  const [clicked, setClicked] = useState<{ node: Element }>()
  useLayoutEffect(() => {
    if (!clicked || !frame.current) return
    const [own, room] = [clicked.node.getBoundingClientRect(), frame.current.getBoundingClientRect()]
    if (own.right <= room.right) return
    const viewport = flow.getViewport()
    const shift = Math.min(own.right - room.right + MARGIN, Math.max(0, own.left - room.left))
    void flow.setViewport({ ...viewport, x: viewport.x - shift })
  }, [clicked, flow, frame])
  return (node) => setClicked({ node })
}
