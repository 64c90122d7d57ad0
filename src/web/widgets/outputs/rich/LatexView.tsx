import katex from 'katex'
import { type ReactNode, useMemo } from 'react'
import { messageOf } from '../../../../model/refusal'
import { type LatexPiece, latexPieces } from '../../../../model/widgets/outputs/latex-pieces'
import { classes } from '../../../ui/classes'
import { scrollsByKeys } from '../../../ui/focus'
import { addKatexStyles } from './katex-styles'
import { Shortened } from './TextViews'
import type { RichProps } from './view'

addKatexStyles()

function Piece({ kind, source }: LatexPiece): ReactNode {
  return useMemo(() => {
    if (kind === 'text') return source
    try {
      // Without `trust`, no command can make a link, load a picture or set an attribute.
      const html = katex.renderToString(source, {
        displayMode: kind === 'display',
        trust: false,
        strict: 'ignore',
        maxSize: 20,
      })
      // biome-ignore lint/security/noDangerouslySetInnerHtml: KaTeX escapes all that it is given
      return <span dangerouslySetInnerHTML={{ __html: html }} />
    } catch (error) {
      return (
        <span role="alert" className="block">
          <code className="block">{source}</code>
          <span className="text-xs text-bad">{messageOf(error)}</span>
        </span>
      )
    }
  }, [kind, source])
}

export default function LatexView({ shape, enlarged }: RichProps<'latex'>): ReactNode {
  return (
    <Shortened text={shape}>
      {(text) => (
        <div
          ref={scrollsByKeys}
          className={classes(
            'relative overflow-x-auto overflow-y-hidden py-1 whitespace-pre-line',
            enlarged ? 'text-2xl' : 'text-base',
          )}
        >
          {latexPieces(text).map((piece, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: the pieces hold no state
            <Piece key={index} {...piece} />
          ))}
        </div>
      )}
    </Shortened>
  )
}
