import { type ReactNode, useId, useMemo } from 'react'
import type { Port } from '../../model/types/port-type'
import { readableValue } from '../../model/units/display'
import type { Value } from '../../model/values/value'
import { takesFiles } from '../../model/widgets/inputs/kinds'
import { classes } from '../ui/classes'
import { adviceOn, mayNeedAdvice } from './advice'
import { describeLimits } from './bounds'
import { Control, type ControlProps } from './Control'
import { defaultText } from './default-text'
import { receivedValue, restoreDraft } from './drafts'
import { isNeeded, isPrefilled, labelOf } from './ports'
import { useWidgets } from './widget'

/** A port with its label, help and one-click values. */
export function PortField(props: ControlProps): ReactNode {
  const { port, draft, onChange, label } = props
  const widgets = useWidgets()
  const id = useId()
  const { composite, beforeLabel } = widgets.input(port)
  const fallback = port.default ?? undefined
  const help = [port.description, describeLimits(port)].filter(Boolean)
  const helpLine = help.length > 0 && (
    <p id={`${id}-help`} className="text-xs text-muted">
      {help.join(port.description?.endsWith('.') ? ' ' : ' · ')}
    </p>
  )

  const chips = chipsOf(port, composite === true)
  const advice = useMemo(() => {
    const value = mayNeedAdvice(port) && draft !== undefined ? receivedValue(widgets, draft, port) : undefined
    return value === undefined || value === null ? undefined : adviceOn(value, port)
  }, [widgets, draft, port])
  const undo = isPrefilled(port) ? 'Reset' : composite && !isNeeded(port) && 'Unset'
  const control = (
    <Control
      {...props}
      id={id}
      placeholder={fallback === undefined ? undefined : defaultText(fallback, port.type)}
    />
  )

  return (
    <div className="flex flex-col gap-1">
      <div className={classes('flex gap-2', beforeLabel ? 'items-center' : 'items-baseline')}>
        {beforeLabel && <div className="shrink-0">{control}</div>}
        <label htmlFor={id} title={port.name} className="min-w-0 font-medium">
          {labelOf(port)}
        </label>
        {!isNeeded(port) && !isPrefilled(port) && !beforeLabel && (
          <span className="text-xs text-muted">optional</span>
        )}
        {undo && !beforeLabel && draft !== undefined && (
          <button
            type="button"
            aria-label={`${undo} ${label}`}
            onClick={() => onChange(undefined)}
            className="link ml-auto text-xs"
          >
            {undo}
          </button>
        )}
      </div>
      {composite && helpLine}
      {!beforeLabel && control}
      {!composite && helpLine}
      {advice && (
        <p role="status" className="text-xs text-warn">
          {advice}
        </p>
      )}
      {chips.size > 0 && (
        <div className="mt-0.5 flex flex-wrap gap-1.5">
          {[...chips].map(([text, value]) => (
            <button
              key={text}
              type="button"
              aria-label={`Set ${label} to ${text}`}
              onClick={() => onChange(restoreDraft(widgets, value, port))}
              className="max-w-full truncate rounded-full border px-2 py-0.5 text-xs text-muted hover:border-accent hover:text-accent"
            >
              {text}
            </button>
          ))}
        </div>
      )}
    </div>
  )
}

function chipsOf(port: Port, composite: boolean): Map<string, Value> {
  const { type, widget } = port
  const fallback = port.default ?? undefined
  const chips = new Map<string, Value>()
  if (composite && !widget && fallback !== undefined)
    chips.set(`Default: ${readableValue(fallback, type)}`, fallback)
  for (const example of port.examples ?? []) chips.set(readableValue(example, type) || 'Empty', example)
  // Leaving the field empty cannot say these.
  if (type.nullable && !takesFiles(port) && (fallback !== undefined || isNeeded(port)))
    chips.set('None', null)
  if (type.kind === 'string' && !widget && fallback && !type.minLength) chips.set('Empty', '')
  return chips
}
