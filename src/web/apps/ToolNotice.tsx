import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { App } from '../../api/schemas/apps'
import { buttonClass } from '../ui/Button'
import { Notice } from '../ui/Notice'
import { Loading } from '../ui/states'

/** Stands in a tool's tab while there is no page to show. */
export function ToolNotice({ tool: { name, state, error } }: { tool: App }): ReactNode {
  if (state === 'running') return null
  if (state === 'starting' && !error) return <Loading label={`${name} is starting…`} />
  const link = (
    <Link to="/apps/$name" params={{ name }} className={buttonClass({ small: true })}>
      Go to {name}
    </Link>
  )
  return (
    <Notice tone={error ? 'bad' : 'neutral'} action={link}>
      The tool {name} is not running. {error?.split('\n')[0]}
    </Notice>
  )
}
