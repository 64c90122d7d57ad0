import type { ReactNode } from 'react'
import type { NumberType } from '../../../model/types/port-type'
import { CopyButton } from '../../ui/CopyButton'
import { classes } from '../../ui/classes'
import { UnitSelect } from '../UnitSelect'
import type { OutputWidget, ViewProps } from '../widget'
import { isNumber, readableUnit, useScale } from './quantity'

interface FigureProps {
  label: string
  prominent?: boolean
  text: string
  /** With every digit, and its unit. */
  exact: string
  unit: ReactNode
}

export function Figure({ label, prominent, text, exact, unit }: FigureProps): ReactNode {
  return (
    <div className="flex min-w-0 items-center justify-end in-[.in-a-card]:justify-start">
      <data
        value={exact}
        title={exact}
        className={classes('min-w-0 text-right', prominent && 'text-lg font-medium')}
      >
        {text}
      </data>
      <span className="flex min-w-18 shrink-0 in-[.in-a-card]:min-w-0">{unit}</span>
      <CopyButton label={`Copy the exact value of ${label}`} text={() => exact} />
    </div>
  )
}

function NumberView({ value, type, label, prominent }: ViewProps<NumberType>): ReactNode {
  const [scale, setUnit] = useScale(label, type, readableUnit([value], type))
  return (
    <Figure
      label={label}
      prominent={prominent}
      text={scale.readable(value)}
      exact={`${scale.exact(value)} ${scale.unit ?? ''}`.trim()}
      unit={
        scale.unit !== null && <UnitSelect type={type} label={label} unit={scale.unit} onChange={setUnit} />
      }
    />
  )
}

export const numberOutput: OutputWidget<NumberType> = { View: NumberView, fits: isNumber }
