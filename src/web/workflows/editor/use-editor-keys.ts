import { type RefObject, useEffect, useEffectEvent } from 'react'
import { isTyping } from '../../ui/use-shortcut'
import { NOTHING } from '../state/selection'
import { copySelected, duplicate, paste } from './commands'
import { useSession } from './session'

export const SHORTCUTS: [keys: string, action: string][] = [
  ['/', 'Search the palette; Enter adds the first match'],
  ['G', 'Go to the graph; Tab then walks its nodes'],
  ['Enter', 'Select a node; on a port, start or end an edge'],
  ['Shift + Enter', 'Add a node to the selection, as Shift + click does'],
  ['Shift + drag', 'Select the nodes in a box'],
  ['P', 'Go to the properties, where inputs can be connected'],
  ['Arrows', 'Move the selected nodes, or else the view'],
  ['Delete', 'Delete the selection'],
  ['Ctrl + A', 'Select all'],
  ['Ctrl + C, X, V', 'Copy, cut and paste, also between workflows'],
  ['Ctrl + D', 'Duplicate'],
  ['Ctrl + Z', 'Undo; with Shift, redo'],
  ['L', 'Lay out'],
  ['V', 'Validate'],
  ['Ctrl + S', 'Save'],
]

export interface KeyTargets {
  graph: RefObject<HTMLElement | null>
  search: RefObject<HTMLElement | null>
  properties: RefObject<HTMLElement | null>
  save(): void
  validate(): void
  layOut(): void
  help(): void
}

const isDialogOpen = (): boolean => document.querySelector('[role=dialog]') !== null

/** The editor's keys and the clipboard. None but Save acts while text is being typed. */
export function useEditorKeys(targets: KeyTargets): void {
  const session = useSession()
  const { editor } = session
  const focusGraph = (): void => targets.graph.current?.focus()
  // What had the focus may be gone afterwards, and the keyboard would have to start from the top.
  const keepingFocus = (action: () => void) => (): void => {
    if (targets.graph.current?.contains(document.activeElement)) focusGraph()
    action()
  }

  const anywhere = new Map<string, () => void>([
    ['/', () => targets.search.current?.focus()],
    ['g', focusGraph],
    ['p', () => targets.properties.current?.focus()],
    ['l', targets.layOut],
    ['v', targets.validate],
    ['?', targets.help],
    ['ctrl z', keepingFocus(() => editor.undo())],
    ['ctrl shift z', keepingFocus(() => editor.redo())],
    ['ctrl y', keepingFocus(() => editor.redo())],
    ['ctrl d', () => duplicate(session)],
    [
      'ctrl a',
      () => {
        editor.selectAll()
        focusGraph()
      },
    ],
  ])
  // Not from the page's body, where the focus lands when a field that was being typed in goes away.
  const inGraph = new Map<string, () => void>([
    ['delete', keepingFocus(() => editor.removeSelected())],
    ['backspace', keepingFocus(() => editor.removeSelected())],
    ['escape', () => editor.select(NOTHING)],
  ])

  const onKey = useEffectEvent((event: KeyboardEvent): void => {
    if (event.isComposing || event.altKey || !event.key || isDialogOpen()) return
    const command = (event.ctrlKey || event.metaKey) && (event.shiftKey ? 'ctrl shift ' : 'ctrl ')
    const keys = `${command || ''}${event.key.toLowerCase()}`
    const isInGraph = targets.graph.current?.contains(event.target as Node)
    const free = isTyping(event)
      ? undefined
      : (anywhere.get(keys) ?? (isInGraph ? inGraph.get(keys) : undefined))
    const action = keys === 'ctrl s' ? targets.save : free
    if (!action) return
    event.preventDefault()
    if (!event.repeat || keys.endsWith(' z')) action()
  })

  const onClipboard = useEffectEvent((event: ClipboardEvent): void => {
    const { activeElement } = document
    if (isDialogOpen() || activeElement?.matches('input, textarea, select, [contenteditable]')) return
    if (event.type === 'paste') {
      event.preventDefault()
      focusGraph()
      paste(session, event.clipboardData?.getData('text/plain') ?? '')
      return
    }
    const copiesWords = !targets.graph.current?.contains(activeElement) && getSelection()?.toString()
    const text = copiesWords ? undefined : copySelected(session)
    if (!text) return
    event.preventDefault()
    event.clipboardData?.setData('text/plain', text)
    if (event.type === 'cut') keepingFocus(() => editor.removeSelected())()
  })

  useEffect(() => {
    const listening = new AbortController()
    document.addEventListener('keydown', (event) => onKey(event), listening)
    for (const type of ['copy', 'cut', 'paste'] as const) {
      document.addEventListener(type, (event) => onClipboard(event), listening)
    }
    return () => listening.abort()
  }, [])
}
