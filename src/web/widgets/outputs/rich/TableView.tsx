import { Download } from 'lucide-react'
import type { ReactNode } from 'react'
import { tableAsText } from '../../../../model/widgets/outputs/table-cells'
import { Button } from '../../../ui/Button'
import { download } from '../../../ui/download'
import { DataTable } from '../DataTable'
import type { RichProps } from './view'

/** Without it, Excel reads a CSV file in the system's old encoding. */
const BYTE_ORDER_MARK = '\ufeff'

export function TableView({ shape, port, label }: RichProps<'table'>): ReactNode {
  const { downloadable: declared, unit } = port.widget?.options ?? {}
  return (
    <DataTable table={shape} label={label}>
      {typeof unit === 'string' && unit && <span className="text-xs text-muted">Unit: {unit}</span>}
      {(shape.downloadable ?? declared) === true && (
        <Button
          small
          icon={Download}
          aria-label={`Download ${label} as CSV`}
          onClick={() => download(`${port.name}.csv`, `${BYTE_ORDER_MARK}${tableAsText(shape, ',')}\n`)}
        >
          CSV
        </Button>
      )}
    </DataTable>
  )
}
