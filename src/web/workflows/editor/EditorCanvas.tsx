import { type OnConnectEnd, type OnConnectStart, useReactFlow } from '@xyflow/react'
import { MousePointerClick } from 'lucide-react'
import { type DragEvent, type ReactNode, type RefObject, useCallback, useMemo, useState } from 'react'
import type { Graph } from '../../../model/workflows/graph'
import { Empty } from '../../ui/states'
import { useShortcut } from '../../ui/use-shortcut'
import type { Side } from '../canvas/drawing'
import { keyOfNode, portOfHandle } from '../canvas/elements'
import { GraphCanvas } from '../canvas/GraphCanvas'
import { LinkingContext, type LinkingControl } from '../canvas/linking-context'
import { moveNodes, type Point } from '../state/edits'
import { type End, edgeBetween, type Linking, startLinking } from '../state/linking'
import type { Selection } from '../state/selection'
import { PALETTE_DRAG } from './palette-items'
import { useEditorState, useSession } from './session'
import { useKeepInView } from './use-keep-in-view'

interface EditorCanvasProps {
  frame: RefObject<HTMLElement | null>
  /** Something from the palette fell here. */
  onDropAt: (point: Point) => void
}

function endOf(node: string, handle: string | null | undefined, side: Side): End {
  return { key: keyOfNode(node), port: portOfHandle(handle), side }
}

/** The port whose row is under the pointer, so that a drop need not hit the dot. */
function endUnder(event: MouseEvent | TouchEvent): End | undefined {
  const { clientX = 0, clientY = 0 } = 'changedTouches' in event ? (event.changedTouches[0] ?? {}) : event
  const row = document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>('[data-port]')
  const key = row?.closest<HTMLElement>('[data-key]')?.dataset.key
  return row && key ? { key, port: row.dataset.port ?? '', side: row.dataset.side as Side } : undefined
}

export function EditorCanvas({ frame, onDropAt }: EditorCanvasProps): ReactNode {
  const { editor } = useSession()
  const flow = useReactFlow()
  const keepInView = useKeepInView(frame)
  const graph = useEditorState((state) => state.history.present)
  const drawing = useEditorState((state) => state.drawing)
  const selection = useEditorState((state) => state.selection)
  const toReveal = useEditorState((state) => state.toReveal)
  const [started, setStarted] = useState<(Linking & { graph: Graph }) | null>(null)
  // Any edit ends it, as its first end may be gone.
  const linking = started?.graph === graph ? started : null

  const start = useCallback(
    (from: End) => {
      const { graph, lookup, state } = editor
      setStarted({ ...startLinking(from, graph, lookup, state.drawing.cards), graph })
    },
    [editor],
  )
  const control = useMemo(
    (): LinkingControl => ({
      linking,
      pick(end) {
        const from = linking?.from
        setStarted(null)
        if (from && from.side !== end.side) editor.connect(edgeBetween(from, end))
        else if (from?.key !== end.key || from.port !== end.port) start(end)
      },
    }),
    [linking, editor, start],
  )
  useShortcut(
    (event) => event.key === 'Escape' && linking !== null,
    () => setStarted(null),
  )

  const onConnectStart: OnConnectStart = (_, { nodeId, handleId, handleType }) => {
    if (nodeId && handleType) start(endOf(nodeId, handleId, handleType))
  }
  const onConnectEnd: OnConnectEnd = (event, { toHandle }) => {
    const to = toHandle ? endOf(toHandle.nodeId, toHandle.id, toHandle.type) : endUnder(event)
    setStarted(null)
    if (linking && to && to.side !== linking.from.side) editor.connect(edgeBetween(linking.from, to))
  }
  const onSelect = useCallback(
    (change: (now: Selection) => Selection) => editor.select(change(editor.state.selection)),
    [editor],
  )
  const onPlaced = useCallback(
    (places: Map<string, Point>, byDrag: boolean) =>
      editor.edit((now) => moveNodes(now, places), byDrag ? undefined : 'arrow keys'),
    [editor],
  )

  function drag(event: DragEvent): void {
    if (!event.dataTransfer.types.includes(PALETTE_DRAG)) return
    event.preventDefault()
    if (event.type !== 'drop') return
    frame.current?.focus()
    onDropAt(flow.screenToFlowPosition({ x: event.clientX, y: event.clientY }))
  }

  return (
    <LinkingContext value={control}>
      <GraphCanvas
        frame={frame}
        drawing={drawing}
        selection={selection}
        onSelect={onSelect}
        toReveal={toReveal}
        onPlaced={onPlaced}
        onConnectStart={onConnectStart}
        onConnectEnd={onConnectEnd}
        connectionDragThreshold={4}
        onNodeClick={({ currentTarget }) => keepInView(currentTarget)}
        onPaneClick={() => setStarted(null)}
        onDragOver={drag}
        onDrop={drag}
      />
      {graph.nodes.length === 0 && (
        <div className="pointer-events-none absolute inset-0 grid place-items-center">
          <Empty icon={MousePointerClick} title="Start with a function">
            Drag one here from the left, or click it. Then join an output to an input: units are converted on
            the way.
          </Empty>
        </div>
      )}
      {linking && (
        <p
          role="status"
          className="pointer-events-none absolute inset-x-4 top-3 mx-auto w-fit max-w-full truncate rounded-full border bg-surface px-3 py-1 text-xs text-muted"
        >
          {[...linking.accepting.values()].some((ports) => ports.size > 0)
            ? 'The lit ports fit'
            : 'No port fits'}{' '}
          <span className="font-medium text-ink">{`${linking.from.key}.${linking.from.port}`}</span>. Esc
          cancels.
        </p>
      )}
    </LinkingContext>
  )
}
