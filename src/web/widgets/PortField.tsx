import { type ReactNode, useId } from 'react'
import { readableValue } from '../../model/units/display'
import type { Value } from '../../model/values/value'
import { describeBounds } from './bounds'
import { Control, type ControlProps } from './Control'
import { restoreDraft } from './drafts'
import { isNeeded, labelOf } from './ports'
import { useWidgets } from './widget'

/** A port with its label, help and one-click values. */
export function PortField(props: ControlProps): ReactNode {
  const { port, draft, onChange, label } = props
  const widgets = useWidgets()
  const id = useId()
  const { composite } = widgets.input(port)
  const fallback = port.default ?? undefined
  const help = [port.description, describeBounds(port.type)].filter(Boolean)
  const helpLine = help.length > 0 && (
    <p id={`${id}-help`} className="text-xs text-muted">
      {help.join(' · ')}
    </p>
  )

  const chips = new Map<string, Value>()
  if (composite && fallback !== undefined)
    chips.set(`Default: ${readableValue(fallback, port.type)}`, fallback)
  for (const example of port.examples ?? []) chips.set(readableValue(example, port.type) || 'Empty', example)
  // Leaving the field empty cannot say these.
  if (port.type.nullable && (fallback !== undefined || isNeeded(port))) chips.set('None', null)
  if (port.type.kind === 'string' && fallback && !port.type.minLength) chips.set('Empty', '')

  return (
    <div className="flex flex-col gap-1">
      <div className="flex items-baseline gap-2">
        <label htmlFor={id} title={port.name} className="min-w-0 font-medium">
          {labelOf(port)}
        </label>
        {!isNeeded(port) && <span className="text-xs text-muted">optional</span>}
        {!isNeeded(port) && composite && draft !== undefined && (
          <button
            type="button"
            aria-label={`Unset ${label}`}
            onClick={() => onChange(undefined)}
            className="link ml-auto text-xs"
          >
            Unset
          </button>
        )}
      </div>
      {composite && helpLine}
      <Control
        {...props}
        id={id}
        placeholder={fallback === undefined ? undefined : `Default: ${readableValue(fallback, port.type)}`}
      />
      {!composite && helpLine}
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
