import { Handle, Position } from '@xyflow/react'
import { type KeyboardEvent, type MouseEvent, type ReactNode, useContext } from 'react'
import type { Welcome } from '../state/linking'
import type { Row } from './drawing'
import { handleId } from './elements'
import { LinkingContext } from './linking-context'

export type PortMood = Welcome | 'start' | 'refuses' | undefined

/** What a port has to do with the edge that is being drawn. */
export function usePortMood(key: string, { port, side }: Row): PortMood {
  const linking = useContext(LinkingContext)?.linking
  if (!linking) return undefined
  const { from, accepting } = linking
  if (from.side !== side) return accepting.get(key)?.get(port) ?? 'refuses'
  return from.key === key && from.port === port ? 'start' : 'refuses'
}

interface PortDotProps {
  nodeKey: string
  row: Row
  isSelected: boolean
}

/** Where an edge starts or ends: by a drag, or by a click or Enter on each end. */
export function PortDot({ nodeKey, row, isSelected }: PortDotProps): ReactNode {
  const control = useContext(LinkingContext)
  const mood = usePortMood(nodeKey, row)
  const { port, side } = row

  function pick(event: MouseEvent | KeyboardEvent): void {
    event.preventDefault()
    event.stopPropagation()
    control?.pick({ key: nodeKey, port, side })
  }

  const operable = control && {
    role: 'button',
    'aria-label': `${side === 'source' ? 'Output' : 'Input'} ${nodeKey}.${port}`,
    // Tab would otherwise stop at every port of every node.
    tabIndex: (mood ? mood !== 'refuses' : isSelected) ? 0 : -1,
    onClick: pick,
    onKeyDown: (event: KeyboardEvent) => (event.key === 'Enter' || event.key === ' ') && pick(event),
  }
  return (
    <Handle
      id={handleId(port)}
      type={side}
      position={side === 'source' ? Position.Right : Position.Left}
      isConnectable={control !== null}
      className="port-dot"
      data-mood={mood}
      data-fed={row.isFed || undefined}
      data-problem={row.problem ? true : undefined}
      {...operable}
    />
  )
}
