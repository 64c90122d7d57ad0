import { memo, type ReactNode } from 'react'
import type { Port } from '../../model/types/port-type'
import type { Values } from '../../model/values/value'
import { namedValues } from './named-values'
import { widgets } from './registry'
import { ValueRows } from './ValueRows'
import { WidgetsContext } from './widget'

/** Shows values by their ports: the outputs of a job, or the inputs that it received. */
export const ValueList = memo(function ValueList({
  values,
  ports,
}: {
  values: Values
  ports: Port[]
}): ReactNode {
  return (
    <WidgetsContext value={widgets}>
      <ValueRows rows={namedValues(values, ports)} />
    </WidgetsContext>
  )
})
