import { useEffect, useState } from 'react'

/** The text as it was when typing last paused. */
export function useAfterPause(text: string, pauseMs: number): string {
  const [settled, settle] = useState(text)
  useEffect(() => {
    const timer = setTimeout(() => settle(text), pauseMs)
    return () => clearTimeout(timer)
  }, [text, pauseMs])
  return settled
}
