import { type ReactNode, useMemo, useState } from 'react'
import type { Port } from '../../../model/types/port-type'
import { edgeChecker } from '../../../model/workflows/check-edge'
import type { GraphEdge } from '../../../model/workflows/graph'
import type { TypedGraph } from '../../../model/workflows/ports'
import { matcher } from '../../shell/search'
import { Badge } from '../../ui/Badge'
import { classes } from '../../ui/classes'
import { Dialog } from '../../ui/Dialog'
import { Pager, pageOf, usePaging } from '../../ui/Pager'
import { titleOf, typeWords } from '../canvas/words'
import { useSession } from '../editor/session'
import { picksOf } from '../state/picks'

interface SourceDialogProps {
  nodeKey: string
  port: Port
  typed: TypedGraph
  onClose: () => void
}

/** Connects an input without a drag, to any output or to a field at any depth within one. */
export function SourceDialog({ nodeKey, port, typed, onClose }: SourceDialogProps): ReactNode {
  const { editor } = useSession()
  const [query, setQuery] = useState('')
  const sources = useMemo(() => {
    const check = edgeChecker(typed.graph, editor.lookup)
    const others = typed.graph.nodes.filter(({ node_key }) => node_key !== nodeKey)
    const all = others.flatMap((node) =>
      (typed.ports.get(node.node_key)?.outputs ?? [])
        .flatMap((output) => picksOf(output, Number.POSITIVE_INFINITY))
        .map((source_port) => {
          const edge: GraphEdge = {
            source_node_key: node.node_key,
            source_port,
            target_node_key: nodeKey,
            target_port: port.name,
          }
          const type = typed.sourceOf(edge)?.type
          return {
            edge,
            name: `${node.node_key}.${source_port}`,
            title: titleOf(node),
            type: type ? typeWords(type) : '',
            ...check(edge),
          }
        }),
    )
    const rank = ({ allowed, warning }: (typeof all)[number]): number => (allowed ? (warning ? 1 : 0) : 2)
    return all.sort((a, b) => rank(a) - rank(b))
  }, [typed, editor, nodeKey, port.name])
  const matches = matcher(query)
  const found = sources.filter(({ name, title, type }) => matches(name, title, type))
  const paging = usePaging(found.length, 30)

  function choose(edge: GraphEdge | undefined): void {
    if (!edge) return
    editor.connect(edge)
    onClose()
  }

  return (
    <Dialog
      title={`Connect ${nodeKey}.${port.name}`}
      description={`It takes ${typeWords(port.type)}. Those that fit come first.`}
      onClose={onClose}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault()
          choose(found[0]?.edge)
        }}
      >
        <input
          aria-label="Search the outputs"
          placeholder="Search; Enter takes the first"
          value={query}
          onChange={(event) => setQuery(event.target.value)}
          className="control"
        />
      </form>
      <ul className="-mx-2 min-h-0 overflow-y-auto">
        {pageOf(found, paging).map(([{ edge, name, type, allowed, reason, conversion, warning }, index]) => (
          <li key={index}>
            <button
              type="button"
              onClick={() => choose(edge)}
              className="w-full rounded-md px-2 py-1.5 text-left -outline-offset-2 hover:bg-sunken"
            >
              <span className="flex items-center gap-2">
                <span className={classes('truncate', allowed ? 'font-medium' : 'text-muted')}>{name}</span>
                {conversion && <Badge tone="accent">{conversion}</Badge>}
                <span className="ml-auto max-w-[45%] truncate text-xs text-muted">{type}</span>
              </span>
              {(!allowed || warning) && (
                <span className={classes('block text-xs', allowed ? 'text-warn' : 'text-muted')}>
                  {warning ?? reason}
                </span>
              )}
            </button>
          </li>
        ))}
        {found.length === 0 && (
          <li className="px-2 text-muted">
            {query ? 'No output matches.' : 'No other node has an output yet.'}
          </li>
        )}
      </ul>
      <Pager paging={paging} noun="outputs" />
    </Dialog>
  )
}
