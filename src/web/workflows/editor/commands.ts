import { counted } from '../../../model/wording'
import type { Graph } from '../../../model/workflows/graph'
import { layOut } from '../canvas/layout'
import { fromClipboard, subgraph, toClipboard } from '../state/clipboard'
import { moveNodes } from '../state/edits'
import { selectionOf } from '../state/selection'
import { attempt, type Session } from './session'

/** For the buttons, where the browser does not let a page use the system's clipboard. */
let lastCopied = ''

function selectedPart({ editor }: Session): Graph {
  return subgraph(editor.graph, editor.state.selection.nodes)
}

/** The selected nodes as text for the clipboard, if there are any. */
export function copySelected(session: Session): string | undefined {
  const part = selectedPart(session)
  if (part.nodes.length === 0) return undefined
  session.editor.say('accent', `Copied ${counted(part.nodes.length, 'node')}.`)
  lastCopied = toClipboard(part)
  return lastCopied
}

export function copyByButton(session: Session): void {
  const text = copySelected(session)
  if (text) navigator.clipboard?.writeText(text).catch(() => {})
}

export async function pasteByButton(session: Session): Promise<void> {
  paste(session, (await navigator.clipboard?.readText().catch(() => undefined)) ?? lastCopied)
}

export function paste(session: Session, text: string): void {
  const part = fromClipboard(text)
  if (part) addCopy(session, part)
  else
    session.editor.say('neutral', 'The clipboard holds no nodes. Select some in any workflow, and copy them.')
}

export function duplicate(session: Session): void {
  const part = selectedPart(session)
  if (part.nodes.length > 0) addCopy(session, part)
}

function addCopy({ editor, versions }: Session, part: Graph): void {
  void attempt(editor, async () => {
    await versions.learn(part)
    const keys = editor.add(part)
    editor.select(selectionOf(keys))
    editor.reveal(keys)
  })
}

export function layOutAll({ editor }: Session): Promise<unknown> {
  return attempt(editor, async () => {
    const places = await layOut(editor.state.drawing)
    editor.edit((graph) => moveNodes(graph, places))
    editor.reveal()
  })
}
