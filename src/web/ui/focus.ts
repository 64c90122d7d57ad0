import { useState } from 'react'

/** As after loading a page, reading and the Tab key go on from its top. */
export function focusPage(): void {
  // A slow page may arrive while the user is typing in a dialog that was opened since.
  if (document.activeElement?.closest('[role=dialog][data-state=open]')) return
  document.querySelector('main')?.focus({ preventScroll: true })
}

/** What had the focus is gone. */
export const isFocusLost = (): boolean => document.activeElement === document.body

/**
 * For the `onCloseAutoFocus` of a dialog that has no trigger of Radix's. The focus goes back to where it was, or to
 * the page if that place is gone, unless the dialog has sent it somewhere.
 */
export function useReturnFocus(): (event: Event) => void {
  const [opener] = useState(() => document.activeElement as HTMLElement | null)
  return (event) => {
    event.preventDefault()
    if (isFocusLost()) opener?.focus()
    if (isFocusLost()) focusPage()
  }
}

/** A `ref` for a box that may scroll. While it does it is a Tab stop, which Safari does not make it by itself. */
export function scrollsByKeys(box: HTMLElement | null): (() => void) | undefined {
  if (!box) return
  const sizes = new ResizeObserver(() => {
    if (box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight + 1) box.tabIndex = 0
    else box.removeAttribute('tabindex')
  })
  // Observing anew measures after the next layout, and so forces none.
  const contents = new MutationObserver(() => {
    sizes.unobserve(box)
    sizes.observe(box)
  })
  sizes.observe(box)
  contents.observe(box, { childList: true, characterData: true, subtree: true })
  return () => {
    sizes.disconnect()
    contents.disconnect()
  }
}
