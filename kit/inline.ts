import { jsx } from 'hono/jsx'
import type { JSX } from 'hono/jsx/jsx-runtime'

/** Hono types what `jsx` makes as a node, and a component's result as text, though they are the same. */
export function element(tag: Parameters<typeof jsx>[0], props: Record<string, unknown>): JSX.Element {
  const { children, ...rest } = props
  return jsx(tag, rest, ...([children ?? []].flat() as string[])) as unknown as JSX.Element
}

/** The code is not HTML, so it is not escaped. Only what would end the element early is respelled. */
export function styleElement(code: string): JSX.Element {
  return element('style', { dangerouslySetInnerHTML: { __html: code.replace(/<\/(?=style)/gi, '<\\/') } })
}

export function scriptElement(code: string): JSX.Element {
  const __html = code.replace(/<\/(?=script)/gi, '<\\/').replaceAll('<!--', '\\x3C!--')
  return element('script', { dangerouslySetInnerHTML: { __html } })
}
