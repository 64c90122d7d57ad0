import DOMPurify from 'dompurify'
import { Marked } from 'marked'
import { type ReactNode, useEffect, useMemo, useRef } from 'react'
import { scrollsByKeys } from './focus'

// Only what a document needs: no forms, and no styles or classes that could pose as the dashboard.
const ALLOWED_TAGS =
  'a b blockquote br code dd del details div dl dt em h1 h2 h3 h4 h5 h6 hr i img kbd li ol p pre span strong sub summary sup table tbody td th thead tr ul'.split(
    ' ',
  )
const ALLOWED_ATTR = ['align', 'alt', 'colspan', 'href', 'rowspan', 'src', 'start', 'title']

// No form control is allowed, so the boxes of a task list are characters.
const marked = new Marked({ renderer: { checkbox: ({ checked }) => (checked ? '☑ ' : '☐ ') } })

function toSafeHtml(markdown: string): string {
  // An inert document, in which no image starts to load.
  const body = DOMPurify.sanitize(marked.parse(markdown, { async: false }), {
    ALLOWED_TAGS,
    ALLOWED_ATTR,
    ALLOW_DATA_ATTR: false,
    RETURN_DOM: true,
  }) as HTMLElement
  // A remote image would tell its host who is reading, and a package's own files are not served.
  for (const image of body.querySelectorAll('img')) {
    if (!image.getAttribute('src')?.startsWith('data:image/'))
      image.replaceWith(`[Image: ${image.alt || 'not shown'}]`)
  }
  for (const link of body.querySelectorAll('a')) {
    if (/^(https?|mailto):/i.test(link.getAttribute('href') ?? '')) {
      link.target = '_blank'
      link.rel = 'noopener noreferrer'
    } else link.removeAttribute('href')
  }
  return body.innerHTML
}

/** Heavy: import it with `lazy`. */
export default function Markdown({ children }: { children: string }): ReactNode {
  const html = useMemo(() => toSafeHtml(children), [children])
  const prose = useRef<HTMLDivElement>(null)
  // biome-ignore lint/correctness/useExhaustiveDependencies: other HTML has other boxes
  useEffect(() => {
    const stops = [...(prose.current?.querySelectorAll<HTMLElement>('pre, table') ?? [])].map(scrollsByKeys)
    return () => {
      for (const stop of stops) stop?.()
    }
  }, [html])
  // biome-ignore lint/security/noDangerouslySetInnerHtml: DOMPurify has cleaned it
  return <div ref={prose} className="prose" dangerouslySetInnerHTML={{ __html: html }} />
}
