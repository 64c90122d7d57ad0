import { type ReactNode, useMemo } from 'react'
import type { FileView } from '../../../api/schemas/jobs'
import type { Port } from '../../../model/types/port-type'
import { leavesOf } from '../../../model/types/walk-type'
import { isRecord, type Value, type Values } from '../../../model/values/value'
import { portNamed } from '../../../model/workflows/pick'
import type { PlanNode } from '../../../model/workflows/plan-types'
import { FileList } from '../../jobs/FileList'
import { ValueList } from '../../widgets/ValueList'
import { asItemTable } from './item-table'

/** A node's outputs hold its files too, and a list of files where it ran for each item. */
function filesIn(name: string, value: Value): [string, FileView][] {
  if (Array.isArray(value)) return value.flatMap((item, index) => filesIn(`${name}[${index}]`, item))
  return isRecord(value) ? [[name, value as unknown as FileView]] : []
}

function split(
  outputs: Values,
  node: PlanNode,
): { values: Values; ports: Port[]; files: Record<string, FileView> } {
  const isFile = ([name]: [string, Value]): boolean => {
    const port = portNamed(node.outputs, name)
    return port !== undefined && leavesOf(port.type).some(({ kind }) => kind === 'file')
  }
  const entries = Object.entries(outputs)
  const values = Object.fromEntries(entries.filter((entry) => !isFile(entry)))
  const files = Object.fromEntries(entries.filter(isFile).flatMap(([name, value]) => filesIn(name, value)))
  const isEach = node.kind === 'function' && node.for_each.length > 0
  return { files, ...(isEach ? asItemTable(values, node.outputs) : { values, ports: node.outputs }) }
}

export function NodeOutputs({ outputs, node }: { outputs: Values; node: PlanNode }): ReactNode {
  const { values, ports, files } = useMemo(() => split(outputs, node), [outputs, node])
  return (
    <>
      <ValueList values={values} ports={ports} />
      <div className="py-2 empty:hidden">
        <FileList title="Files" files={files} />
      </div>
    </>
  )
}
