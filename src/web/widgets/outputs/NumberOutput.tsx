import type { ReactNode } from 'react'
import type { NumberType } from '../../../model/types/port-type'
import { CopyButton } from '../../ui/CopyButton'
import { classes } from '../../ui/classes'
import { UnitSelect } from '../UnitSelect'
import type { OutputWidget, ViewProps } from '../widget'
import { isNumber, readableUnit, useScale } from './quantity'

function NumberView({ value, type, label, prominent }: ViewProps<NumberType>): ReactNode {
  const [scale, setUnit] = useScale(label, type, readableUnit([value], type))
  const exact = `${scale.exact(value)} ${scale.unit ?? ''}`.trim()
  return (
    <div className="flex min-w-0 items-center justify-end">
      <data
        value={exact}
        title={exact}
        className={classes('min-w-0 text-right', prominent && 'text-lg font-medium')}
      >
        {scale.readable(value)}
      </data>
      <span className="flex min-w-18 shrink-0">
        {scale.unit !== null && <UnitSelect type={type} label={label} unit={scale.unit} onChange={setUnit} />}
      </span>
      <CopyButton label={`Copy the exact value of ${label}`} text={() => exact} />
    </div>
  )
}

export const numberOutput: OutputWidget<NumberType> = { View: NumberView, fits: isNumber }
