import { defaultKeymap, history, historyKeymap } from '@codemirror/commands'
import {
  bracketMatching,
  HighlightStyle,
  indentOnInput,
  indentUnit,
  syntaxHighlighting,
} from '@codemirror/language'
import { Compartment, Transaction } from '@codemirror/state'
import { EditorView, keymap, lineNumbers } from '@codemirror/view'
import { tags } from '@lezer/highlight'
import { type ReactNode, useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from 'react'
import { loadLanguage } from './languages'

interface CodeEditorProps {
  text: string
  onChange: (text: string) => void
  language: string
  attributes: Record<string, string | boolean>
  /** Lines wrap, and have no numbers. */
  isProse?: boolean
}

const colour = (name: string): string => `var(--color-${name})`

const BASICS = [
  history(),
  indentOnInput(),
  bracketMatching(),
  // Ctrl+Enter runs the form. Tab is left alone too, so that the keyboard can leave the editor.
  keymap.of([...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...historyKeymap]),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: [tags.keyword, tags.propertyName, tags.tagName, tags.link], color: colour('accent') },
      { tag: [tags.string, tags.monospace], color: colour('good') },
      { tag: [tags.number, tags.bool, tags.null, tags.atom], color: colour('warn') },
      { tag: [tags.comment, tags.meta], color: colour('muted') },
      { tag: [tags.heading, tags.strong], fontWeight: '600' },
      { tag: tags.emphasis, fontStyle: 'italic' },
    ]),
  ),
  EditorView.theme({
    '&': { maxHeight: '20rem' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': { fontFamily: 'var(--font-mono)', lineHeight: '1.5' },
    '.cm-content, .cm-gutter': { minHeight: '5.5rem' },
    '.cm-content': { padding: '6px 0', caretColor: colour('ink') },
    '.cm-line': { padding: '0 10px' },
    '.cm-gutters': { background: colour('sunken'), color: colour('muted'), border: 'none' },
  }),
]

const LANGUAGE = new Compartment()
const ATTRIBUTES = new Compartment()

export function CodeEditor({ text, onChange, language, attributes, isProse }: CodeEditorProps): ReactNode {
  const parent = useRef<HTMLDivElement>(null)
  const [view, setView] = useState<EditorView>()
  const report = useEffectEvent(onChange)

  useLayoutEffect(() => {
    const created = new EditorView({
      parent: parent.current ?? undefined,
      extensions: [
        BASICS,
        isProse ? EditorView.lineWrapping : lineNumbers(),
        indentUnit.of(language === 'python' ? '    ' : '  '),
        LANGUAGE.of([]),
        ATTRIBUTES.of([]),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((one) => one.annotation(Transaction.remote)))
            report(state.doc.toString())
        }),
      ],
    })
    setView(created)
    // The text can be edited without its colours, should they fail to load.
    loadLanguage(language).then(
      (loaded) => created.dispatch({ effects: LANGUAGE.reconfigure(loaded) }),
      () => {},
    )
    return () => created.destroy()
  }, [language, isProse])

  useLayoutEffect(() => {
    if (!view || view.state.doc.eq(view.state.toText(text))) return
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: text },
      annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)],
    })
  }, [view, text])

  // By their text, as each dispatch disturbs a selection that is being made.
  const spelt = JSON.stringify(attributes, (key, value) => (key === '' ? value : String(value)))
  useEffect(() => {
    view?.dispatch({ effects: ATTRIBUTES.reconfigure(EditorView.contentAttributes.of(JSON.parse(spelt))) })
  }, [view, spelt])

  return (
    <div
      ref={parent}
      className="control isolate overflow-hidden px-0 -outline-offset-1 outline-accent focus-within:outline-2 has-aria-invalid:border-bad sm:text-[13px]"
    />
  )
}
