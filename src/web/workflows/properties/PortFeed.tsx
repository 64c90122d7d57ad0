import { Cable, X } from 'lucide-react'
import { type ReactNode, useRef, useState } from 'react'
import type { Port } from '../../../model/types/port-type'
import { getOwn } from '../../../model/values/own-keys'
import type { Value } from '../../../model/values/value'
import { constantsOf, mayBeOmitted } from '../../../model/workflows/constants'
import type { GraphNode } from '../../../model/workflows/graph'
import { UNTYPED } from '../../../model/workflows/pick'
import type { TypedGraph } from '../../../model/workflows/ports'
import { Button, IconButton } from '../../ui/Button'
import { classes } from '../../ui/classes'
import { CheckField } from '../../ui/fields'
import { TONE_TEXT } from '../../ui/tone'
import { toneOf } from '../canvas/WireView'
import { briefValue, typeWords } from '../canvas/words'
import { useEditorState, useSession } from '../editor/session'
import { disconnect, setConstant, setForEach } from '../state/edits'
import { SourceDialog } from './SourceDialog'
import { ValueEditor } from './ValueEditor'

interface PortFeedProps {
  node: GraphNode
  port: Port
  typed: TypedGraph
}

const sourceOf = (edge: { source_node_key: string; source_port: string }): string =>
  `${edge.source_node_key}.${edge.source_port}`

/** What feeds one input: an edge, a constant, its default, or nothing yet. */
export function PortFeed({ node, port, typed }: PortFeedProps): ReactNode {
  const { editor } = useSession()
  const { node_key: key, node_kind: kind } = node
  const { name, type } = port
  const wire = useEditorState(({ drawing }) =>
    drawing.wires.find(({ edge }) => edge.target_node_key === key && edge.target_port === name),
  )
  const [isConnecting, setConnecting] = useState(false)
  // A field that is empty is no constant yet, but must stay on the page.
  const [wantsConstant, setWantsConstant] = useState(false)
  const frame = useRef<HTMLFieldSetElement>(null)
  const constant = getOwn(constantsOf(node), name)
  const isPinned = kind === 'function' || kind === 'workflow'
  const hasField = !wire && constant !== null && (constant !== undefined || wantsConstant)

  /** The button that was pressed is about to go, and would take the focus with it. */
  function feed(action: () => void, withField = false): void {
    frame.current?.focus()
    setWantsConstant(withField)
    action()
  }
  const set = (value: Value | undefined, topic?: string): void =>
    editor.edit((graph) => setConstant(graph, key, name, value), topic)
  const clear = (
    <IconButton
      icon={X}
      label={`Disconnect ${name}`}
      onClick={() => feed(() => editor.edit((graph) => disconnect(graph, key, name)))}
    />
  )

  return (
    <fieldset
      ref={frame}
      tabIndex={-1}
      aria-label={`Input ${name}`}
      className="flex min-w-0 flex-col gap-1.5 py-2.5 outline-none"
    >
      <div className="flex items-baseline gap-2">
        <span title={port.description} className="truncate font-medium">
          {name}
        </span>
        <span title={typeWords(type)} className="flex-1 truncate text-xs text-muted">
          {typeWords(type)}
        </span>
        {node.node_kind === 'function' && (
          <CheckField
            aria-label={`For each ${name}`}
            title="Takes a list here, and runs the function once for each item"
            checked={node.for_each?.includes(name) ?? false}
            onChange={(isOn) => editor.edit((graph) => setForEach(graph, key, name, isOn))}
            className="self-center text-xs text-muted"
          >
            For each
          </CheckField>
        )}
      </div>
      {wire && (
        <>
          <div className="flex items-center gap-1">
            <Button
              small
              icon={Cable}
              aria-label={`Connect ${name}, now ${sourceOf(wire.edge)}`}
              title="Connect it to something else"
              onClick={() => setConnecting(true)}
              className="min-w-0 flex-1 justify-start"
            >
              <span className="truncate">{sourceOf(wire.edge)}</span>
            </Button>
            {clear}
          </div>
          {wire.conversion && <p className="text-xs text-accent">Converts {wire.conversion}.</p>}
          {toneOf(wire) !== 'neutral' && (
            <p className={classes('text-xs', TONE_TEXT[toneOf(wire)])}>{wire.warning ?? wire.reason}</p>
          )}
        </>
      )}
      {hasField && (
        <div>
          <div className="flex items-center justify-between text-xs text-muted">Constant {clear}</div>
          <ValueEditor
            name={name}
            label={name}
            type={type}
            value={constant}
            onChange={(value) => {
              setWantsConstant(true)
              set(value, `${key} constant ${name}`)
            }}
          />
        </div>
      )}
      {!wire && constant === null && (
        <div className="flex items-center justify-between text-xs text-muted">
          {mayBeOmitted(port) ? 'Left to its default' : 'None'}
          {port.default !== undefined && `: ${briefValue(port.default, type)}`}
          {clear}
        </div>
      )}
      {!wire && !hasField && constant !== null && (
        <div className="flex flex-wrap gap-1">
          <Button small aria-label={`Connect ${name}`} onClick={() => setConnecting(true)}>
            Connect…
          </Button>
          {type !== UNTYPED && (
            <Button
              small
              aria-label={`New input for ${name}`}
              onClick={() => feed(() => editor.addInputFor(node, port))}
            >
              New input
            </Button>
          )}
          {isPinned && type.kind !== 'file' && (
            <Button small aria-label={`Constant for ${name}`} onClick={() => feed(() => {}, true)}>
              Constant
            </Button>
          )}
          {isPinned && mayBeOmitted(port) && (
            <Button small aria-label={`Default for ${name}`} onClick={() => feed(() => set(null))}>
              Default
            </Button>
          )}
        </div>
      )}
      {isConnecting && (
        <SourceDialog
          nodeKey={key}
          port={port}
          typed={typed}
          onClose={() => {
            setConnecting(false)
            queueMicrotask(() => frame.current?.focus())
          }}
        />
      )}
    </fieldset>
  )
}
