import { lazy, type ReactNode, Suspense } from 'react'
import { grouped } from '../../../../model/wording'
import { classes } from '../../../ui/classes'
import { scrollsByKeys } from '../../../ui/focus'
import { heightLimit, type RichProps } from './view'

const Markdown = lazy(() => import('../../../ui/Markdown'))
const Highlighted = lazy(() => import('./Highlighted'))

const SHOWN_CHARACTERS = 200_000
const HIGHLIGHTED_CHARACTERS = 30_000

/** Laying out megabytes of text would hold up the page. */
export function Shortened({
  text,
  children,
}: {
  text: string
  children: (shown: string) => ReactNode
}): ReactNode {
  if (text === '') return <p className="text-muted">Empty text</p>
  const hidden = text.length - SHOWN_CHARACTERS
  return (
    <>
      {children(text.slice(0, SHOWN_CHARACTERS))}
      {hidden > 0 && (
        <p className="mt-1 text-xs text-warn">Copy it for the other {grouped(hidden)} characters.</p>
      )}
    </>
  )
}

export function StreamTextView({ shape }: RichProps<'stream_text'>): ReactNode {
  return (
    <Shortened text={shape}>
      {(text) => <p className="leading-relaxed whitespace-pre-wrap">{text}</p>}
    </Shortened>
  )
}

export function MarkdownView({ shape }: RichProps<'markdown'>): ReactNode {
  return <Shortened text={shape}>{(text) => <Markdown>{text}</Markdown>}</Shortened>
}

export function CodeView({ shape, port, enlarged }: RichProps<'code'>): ReactNode {
  const language = port.widget?.options.language
  const isColoured = typeof language === 'string' && shape.length <= HIGHLIGHTED_CHARACTERS
  return (
    <Shortened text={shape}>
      {(text) => (
        <pre
          ref={scrollsByKeys}
          className={classes(
            'overflow-auto rounded-md bg-sunken p-3 text-xs leading-relaxed',
            heightLimit(enlarged),
          )}
        >
          <code>
            <Suspense fallback={text}>
              {isColoured ? <Highlighted code={text} language={language} /> : text}
            </Suspense>
          </code>
        </pre>
      )}
    </Shortened>
  )
}
