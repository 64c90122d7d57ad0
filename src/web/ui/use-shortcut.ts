import { useEffect, useEffectEvent } from 'react'

/** Runs `action` when a key that `matches` is pressed anywhere on the page. */
export function useShortcut(matches: (event: KeyboardEvent) => boolean, action: () => void): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent): void => {
    if (event.isComposing || !matches(event)) return
    event.preventDefault()
    if (!event.repeat) action()
  })
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event)
    document.addEventListener('keydown', listener)
    return () => document.removeEventListener('keydown', listener)
  }, [])
}

export function isTyping({ target }: KeyboardEvent): boolean {
  return (
    target instanceof HTMLElement && (target.isContentEditable || target.matches('input, textarea, select'))
  )
}
