import type { ReactNode } from 'react'
import { formatNumber } from '../../../../model/widgets/outputs/format-number'
import { ProgressBar } from '../../../ui/ProgressBar'
import { Figure, numberOutput } from '../NumberOutput'
import { Plain } from '../PlainOutput'
import type { RichProps } from './view'

export function TextView({ shape, label, display: { unit } }: RichProps<'text'>): ReactNode {
  return <Plain text={unit && shape ? `${shape} ${unit}` : shape} label={label} prominent />
}

export function BooleanView({ shape, label, port }: RichProps<'boolean'>): ReactNode {
  const { true_label: yes = 'Yes', false_label: no = 'No' } = port.widget?.options ?? {}
  return <Plain text={String(shape ? yes : no)} copy={String(shape)} label={label} prominent />
}

export function NumberView({ shape, label, display, port: { type } }: RichProps<'number'>): ReactNode {
  const { format = 'decimal', precision } = display
  const value = typeof shape === 'number' && !Number.isFinite(shape) ? String(shape) : shape
  if (format === 'decimal' && precision === undefined && type.kind === 'number') {
    return <numberOutput.View value={value} type={type} label={label} prominent />
  }
  const { number, unit } = formatNumber(shape, display)
  // 0.25 is shown as 25%, and is not 0.25 %.
  const exactUnit = format === 'percent' ? unit : display.unit
  return (
    <Figure
      label={label}
      prominent
      text={number}
      exact={`${value} ${exactUnit ?? ''}`.trim()}
      unit={unit && <span className="pr-1 pl-1.5 text-muted">{unit}</span>}
    />
  )
}

export function ProgressView({ shape, label, port }: RichProps<'progress'>): ReactNode {
  // Rounded down, as 100% says that it is over.
  const percent = shape === null ? undefined : Math.floor(shape * 100 + 1e-9)
  return (
    <div className="flex w-64 max-w-full flex-col gap-1 py-0.5">
      <div className="flex justify-between gap-3">
        <span className="truncate text-muted">{String(port.widget?.options.status ?? '')}</span>
        <span>{percent === undefined ? 'Unknown' : `${percent}%`}</span>
      </div>
      <ProgressBar label={label} percent={percent} />
    </div>
  )
}
