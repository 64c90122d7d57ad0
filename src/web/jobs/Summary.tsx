import { memo, type ReactNode, useMemo } from 'react'
import type { Port } from '../../model/types/port-type'
import type { Values } from '../../model/values/value'
import { summarize } from './summarize'

/** Values on one line. Nothing shows until the ports are known, as a number without its unit would mislead. */
export const Summary = memo(function Summary({
  values,
  ports,
}: {
  values: Values | null
  ports: Port[] | undefined
}): ReactNode {
  const parts = useMemo(() => (values && ports ? summarize(values, ports) : []), [values, ports])
  // What does not fit wraps out of sight whole, since a number that is cut short is another number.
  return (
    <div className="flex max-h-lh flex-wrap gap-x-4 overflow-hidden">
      {parts.map(({ name, label, text }) => (
        <span key={name} className="truncate">
          <span className="text-muted">{label}</span> {text}
        </span>
      ))}
    </div>
  )
})
