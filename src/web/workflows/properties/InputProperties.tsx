import type { ReactNode } from 'react'
import type { InputNode, InputSpec } from '../../../model/workflows/graph'
import { UNTYPED } from '../../../model/workflows/pick'
import type { TypedGraph } from '../../../model/workflows/ports'
import { useSession } from '../editor/session'
import { changeNode } from '../state/edits'
import { InputSpecFields } from './InputSpecFields'
import { ValueEditor } from './ValueEditor'

export function InputProperties({ node, typed }: { node: InputNode; typed: TypedGraph }): ReactNode {
  const { editor } = useSession()
  const { node_key: key, input_spec: spec } = node
  const type = typed.valueType(key)
  const fallback = spec.default ?? undefined
  const takesDefault = type !== UNTYPED && type.kind !== 'file'

  function change(part: Partial<InputSpec>): void {
    editor.edit(
      (graph) =>
        changeNode<InputNode>(graph, key, (old) => ({ ...old, input_spec: { ...old.input_spec, ...part } })),
      `${key} ${Object.keys(part)}`,
    )
  }

  return (
    <>
      <InputSpecFields spec={spec} onChange={change} showsProblems />
      {(takesDefault || fallback !== undefined) && (
        <div>
          <div className="mb-1 flex justify-between">
            <h3 className="text-xs font-medium text-muted">Default</h3>
            {fallback !== undefined && (
              <button type="button" onClick={() => change({ default: undefined })} className="link text-xs">
                Remove the default
              </button>
            )}
          </div>
          {takesDefault && (
            <ValueEditor
              name={key}
              label="Default"
              type={type}
              value={fallback}
              onChange={(value) => change({ default: value })}
            />
          )}
        </div>
      )}
    </>
  )
}
