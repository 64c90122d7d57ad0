import { type RefObject, type UIEvent, useLayoutEffect, useRef } from 'react'

/** Props for a box that follows the end of its growing `content`, unless the reader has scrolled up. */
export function useFollowEnd<Box extends HTMLElement>(
  content: readonly unknown[],
): { ref: RefObject<Box | null>; tabIndex: 0; onScroll: (event: UIEvent<Box>) => void } {
  const ref = useRef<Box>(null)
  const isFollowing = useRef(true)
  useLayoutEffect(() => {
    if (isFollowing.current && content.length > 0) ref.current?.scrollTo({ top: ref.current.scrollHeight })
  }, [content])
  return {
    ref,
    tabIndex: 0,
    onScroll({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) {
      isFollowing.current = scrollHeight - scrollTop - clientHeight < 24
    },
  }
}
