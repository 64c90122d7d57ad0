import type { FunctionView } from '../../../api/schemas/packages'
import type { WorkflowView } from '../../../api/schemas/workflows'
import type { Graph, GraphNode, InputSpec } from '../../../model/workflows/graph'
import { signatureOfNode } from '../../../model/workflows/ports'
import type { Point } from '../state/edits'
import { AT_ORIGIN, inputNode, withInputs } from '../state/fragments'
import { selectionOf } from '../state/selection'
import { attempt, type Session } from './session'

export type PaletteItem =
  | { kind: 'input'; spec: InputSpec }
  | { kind: 'function'; fn: FunctionView; label?: string }
  | { kind: 'workflow'; workflow: WorkflowView }
  | { kind: 'if' | 'merge' }

/** Marks a drag as the palette's, so that the canvas takes no other. */
export const PALETTE_DRAG = 'application/x-toolcrib-node'

function nodeOf(item: PaletteItem): GraphNode {
  switch (item.kind) {
    case 'input':
      return inputNode(item.spec)
    case 'function': {
      const { fn, label } = item
      return {
        node_key: fn.name,
        node_kind: 'function',
        function_version_id: fn.id,
        custom_label: label,
        ...AT_ORIGIN,
      }
    }
    case 'workflow': {
      const { slug, name, latest_version_id: id } = item.workflow
      return {
        node_key: slug,
        node_kind: 'workflow',
        workflow_version_id: id ?? '',
        custom_label: name,
        ...AT_ORIGIN,
      }
    }
    default:
      return { node_key: item.kind, node_kind: item.kind, ...AT_ORIGIN }
  }
}

/** Adds an item where it fell. Without a `point` it finds a place, and is selected and shown. */
export function addItem(
  { editor, versions }: Session,
  item: PaletteItem,
  autoInputs: boolean,
  point?: Point,
): void {
  if (item.kind === 'function') versions.functions.set(item.fn.id, item.fn)
  const node = nodeOf(item)
  const alone: Graph = { nodes: [node], edges: [] }
  void attempt(editor, async () => {
    await versions.learn(alone)
    const ports = autoInputs ? signatureOfNode(node, versions)?.inputs : undefined
    const keys = editor.add(withInputs(node, ports ?? []), point)
    if (point) return
    editor.select(selectionOf(keys.slice(0, 1)))
    editor.reveal(keys)
  })
}
