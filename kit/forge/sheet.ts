import type { JSX } from 'hono/jsx/jsx-runtime'
import { styleElement } from '../inline'

let registered = ''
let injected: HTMLStyleElement | undefined

/** In a browser, the rules also take effect at once. */
export function register(css: string): void {
  registered += css
  if (typeof document === 'undefined') return
  injected ??= document.head.appendChild(document.createElement('style'))
  injected.append(css)
}

/** The CSS of every component and theme so far. */
export function stylesToCSS(): string {
  return registered
}

export function Styles(): JSX.Element {
  return styleElement(registered)
}
