import type { ReactNode } from 'react'
import { constantsOf } from '../../../model/workflows/constants'
import {
  type FunctionNode,
  type GraphNode,
  type InputNode,
  MOST_RETRIES,
} from '../../../model/workflows/graph'
import { portNamed } from '../../../model/workflows/pick'
import type { TypedGraph } from '../../../model/workflows/ports'
import { Button } from '../../ui/Button'
import { TextField } from '../../ui/fields'
import { Notice } from '../../ui/Notice'
import { Select } from '../../ui/Select'
import { titleOf } from '../canvas/words'
import { useSession } from '../editor/session'
import { changeNode, disconnect, setForEach } from '../state/edits'
import { PortFeed } from './PortFeed'
import { VersionPicker } from './VersionPicker'

const RETRIES = Array.from({ length: MOST_RETRIES + 1 }, (_, count) => count)

const HELP: Partial<Record<GraphNode['node_kind'], string>> = {
  if: 'The value leaves by “then” when the condition holds, and by “else” when not. The nodes behind the other side are skipped.',
  merge: 'It gives whichever of its two inputs was not skipped.',
}

/** Any node but an input. */
export function StepProperties({
  node,
  typed,
}: {
  node: Exclude<GraphNode, InputNode>
  typed: TypedGraph
}): ReactNode {
  const { editor, versions } = useSession()
  const key = node.node_key
  const inputs = typed.ports.get(key)?.inputs ?? []
  const fn = node.node_kind === 'function' ? node : undefined
  const help = fn ? versions.functions.get(fn.function_version_id)?.description : HELP[node.node_kind]
  const named = [
    ...Object.keys(constantsOf(node)),
    ...(fn?.for_each ?? []),
    ...typed.edgesInto(key).map((edge) => edge.target_port),
  ]
  const strays = typed.ports.has(key) ? [...new Set(named)].filter((name) => !portNamed(inputs, name)) : []
  const change = (part: Partial<FunctionNode>, topic?: string): void =>
    editor.edit((graph) => changeNode<FunctionNode>(graph, key, (old) => ({ ...old, ...part })), topic)

  return (
    <>
      <TextField
        label="Label"
        placeholder={titleOf({ ...node, custom_label: null })}
        value={node.custom_label ?? ''}
        onChange={(label) => change({ custom_label: label || null }, `${key} label`)}
      />
      {(node.node_kind === 'function' || node.node_kind === 'workflow') && <VersionPicker node={node} />}
      {help && <p className="text-xs text-muted">{help}</p>}
      {inputs.length > 0 && (
        <div className="divide-y border-y">
          {inputs.map((port) => (
            <PortFeed key={port.name} node={node} port={port} typed={typed} />
          ))}
        </div>
      )}
      {strays.map((name) => (
        <Notice
          key={name}
          tone="warn"
          action={
            <Button
              small
              onClick={() =>
                editor.edit((graph) => setForEach(disconnect(graph, key, name), key, name, false))
              }
            >
              Remove {name}
            </Button>
          }
        >
          It has no input {name}.
        </Notice>
      ))}
      {fn && (
        <div className="flex items-center justify-between gap-3">
          <span className="text-xs font-medium text-muted">Retries after a failure</span>
          <Select
            aria-label="Retries"
            value={fn.retries ?? 0}
            onChange={({ target }) => change({ retries: Number(target.value) }, `${key} retries`)}
            className="w-16"
          >
            {RETRIES.map((count) => (
              <option key={count}>{count}</option>
            ))}
          </Select>
        </div>
      )}
    </>
  )
}
