import { type ReactNode, useMemo } from 'react'
import type { FileView } from '../../../api/schemas/jobs'
import type { Port } from '../../../model/types/port-type'
import { leavesOf } from '../../../model/types/walk-type'
import { isRecord, type Value, type Values } from '../../../model/values/value'
import { portNamed } from '../../../model/workflows/pick'
import { FileList } from '../../jobs/FileList'
import { ValueList } from '../../widgets/ValueList'

/** A node's outputs hold its files too, and a list of files where it ran for each item. */
function filesIn(name: string, value: Value): [string, FileView][] {
  if (Array.isArray(value)) return value.flatMap((item, index) => filesIn(`${name}[${index}]`, item))
  return isRecord(value) ? [[name, value as unknown as FileView]] : []
}

export function PortValues({ values, ports }: { values: Values; ports: Port[] }): ReactNode {
  const [plain, files] = useMemo(() => {
    const isFile = ([name]: [string, Value]): boolean => {
      const port = portNamed(ports, name)
      return port !== undefined && leavesOf(port.type).some(({ kind }) => kind === 'file')
    }
    const entries = Object.entries(values)
    const found = entries.filter(isFile).flatMap(([name, value]) => filesIn(name, value))
    return [Object.fromEntries(entries.filter((entry) => !isFile(entry))), Object.fromEntries(found)]
  }, [values, ports])
  return (
    <>
      <ValueList values={plain} ports={ports} />
      <div className="py-2 empty:hidden">
        <FileList title="Files" files={files} />
      </div>
    </>
  )
}
