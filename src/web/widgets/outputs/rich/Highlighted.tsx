import { language as languageOf } from '@codemirror/language'
import { EditorState } from '@codemirror/state'
import { highlightCode, tagHighlighter, tags } from '@lezer/highlight'
import { type ReactNode, useEffect, useMemo, useState } from 'react'
import { loadLanguage } from '../../inputs/named/languages'

const LOOKS = tagHighlighter([
  { tag: [tags.keyword, tags.propertyName, tags.tagName], class: 'text-accent' },
  { tag: tags.string, class: 'text-good' },
  { tag: [tags.number, tags.bool, tags.null, tags.atom], class: 'text-warn' },
  { tag: [tags.comment, tags.meta], class: 'text-muted' },
])

/** Code in the colours of the editor. It is plain until its language has loaded, or if that is unknown. */
export default function Highlighted({ code, language }: { code: string; language: string }): ReactNode {
  const [state, setState] = useState<EditorState>()
  useEffect(() => {
    loadLanguage(language).then(
      (extensions) => setState(EditorState.create({ extensions })),
      () => {},
    )
  }, [language])
  return useMemo(() => {
    const parser = state?.facet(languageOf)?.parser
    if (!parser) return code
    const parts: ReactNode[] = []
    const put = (text: string, look: string): void => {
      parts.push(
        look ? (
          <span key={parts.length} className={look}>
            {text}
          </span>
        ) : (
          text
        ),
      )
    }
    highlightCode(code, parser.parse(code), LOOKS, put, () => put('\n', ''))
    return parts
  }, [code, state])
}
