import { Copy, CopyPlus, Trash2, X } from 'lucide-react'
import { type ReactNode, type Ref, useMemo } from 'react'
import { counted, listed } from '../../../model/wording'
import type { GraphNode } from '../../../model/workflows/graph'
import { edgeName } from '../../../model/workflows/judge-edge'
import { TypedGraph } from '../../../model/workflows/ports'
import { Button, IconButton } from '../../ui/Button'
import { TextField } from '../../ui/fields'
import { Notice } from '../../ui/Notice'
import type { Wire } from '../canvas/drawing'
import { KIND_LOOKS } from '../canvas/node-looks'
import { toneOf, wireWords } from '../canvas/WireView'
import { copyByButton, duplicate } from '../editor/commands'
import { useEditorState, useSession } from '../editor/session'
import { NOTHING } from '../state/selection'
import { InputProperties } from './InputProperties'
import { StepProperties } from './StepProperties'

/** The problems of a node that none of its fields shows. */
const WHOLE_NODE_FINDINGS = [
  'unknown_function_versions',
  'unknown_workflow_versions',
  'recursive_workflows',
  'missing_io_spec',
] as const

interface PropertiesProps {
  ref: Ref<HTMLElement>
  /** The panel is about to close, and the focus needs somewhere to go. */
  onLeave: () => void
}

export function Properties({ ref, onLeave }: PropertiesProps): ReactNode {
  const session = useSession()
  const { editor } = session
  const { nodes, edges } = useEditorState((state) => state.selection)
  const graph = useEditorState((state) => state.history.present)
  const wires = useEditorState((state) => state.drawing.wires)
  if (nodes.size + edges.size === 0) return null
  const node = nodes.size === 1 ? graph.nodes.find(({ node_key }) => nodes.has(node_key)) : undefined
  const wire = nodes.size === 0 && edges.size === 1 ? wires.find(({ id }) => edges.has(id)) : undefined
  const counts = [
    nodes.size > 0 && counted(nodes.size, 'node'),
    edges.size > 0 && counted(edges.size, 'edge'),
  ]
  const title = node
    ? KIND_LOOKS[node.node_kind].word
    : wire
      ? 'Edge'
      : listed(
          counts.filter((count) => count !== false),
          'and',
        )

  function leave(action: () => void): void {
    onLeave()
    action()
  }

  return (
    <section
      ref={ref}
      tabIndex={-1}
      aria-label="Properties"
      onKeyDown={({ key, target, currentTarget }) =>
        key === 'Escape' && currentTarget.contains(target as Node) && onLeave()
      }
      className="flex w-80 shrink-0 flex-col border-l bg-surface -outline-offset-2"
    >
      <header className="flex h-12 shrink-0 items-center justify-between border-b pr-2 pl-4">
        <h2 className="font-semibold">{title}</h2>
        <IconButton
          icon={X}
          label="Close the properties"
          onClick={() => leave(() => editor.select(NOTHING))}
        />
      </header>
      <div className="relative flex min-h-0 flex-1 flex-col gap-3 overflow-y-auto p-4">
        {node && <NodeProperties key={node.node_key} node={node} />}
        {wire && <WireProperties wire={wire} />}
        {!node && !wire && (
          <p className="text-muted">
            Drag any of the nodes to move them all. A copy can be pasted into any workflow.
          </p>
        )}
      </div>
      <footer className="flex gap-1.5 border-t px-4 py-2.5">
        {nodes.size > 0 && (
          <>
            <Button small icon={Copy} onClick={() => copyByButton(session)}>
              Copy
            </Button>
            <Button small icon={CopyPlus} onClick={() => duplicate(session)}>
              Duplicate
            </Button>
          </>
        )}
        <Button
          small
          variant="danger"
          icon={Trash2}
          onClick={() => leave(() => editor.removeSelected())}
          className="ml-auto"
        >
          Delete
        </Button>
      </footer>
    </section>
  )
}

function NodeProperties({ node }: { node: GraphNode }): ReactNode {
  const { lookup } = useSession().editor
  const graph = useEditorState((state) => state.history.present)
  const report = useEditorState((state) => state.report)
  const typed = useMemo(() => new TypedGraph(graph, lookup), [graph, lookup])
  const findings = WHOLE_NODE_FINDINGS.flatMap((kind) => report[kind]).filter(
    ({ node_key }) => node_key === node.node_key,
  )
  return (
    <>
      {findings.length > 0 && <Notice tone="bad">{findings.map(({ reason }) => reason).join('\n')}</Notice>}
      <TextField label="Key" value={node.node_key} />
      {node.node_kind === 'input' ? (
        <InputProperties node={node} typed={typed} />
      ) : (
        <StepProperties node={node} typed={typed} />
      )}
    </>
  )
}

function WireProperties({ wire }: { wire: Wire }): ReactNode {
  return (
    <>
      <p className="font-medium">{edgeName(wire.edge)}</p>
      <Notice tone={toneOf(wire)}>{wireWords(wire)}</Notice>
    </>
  )
}
