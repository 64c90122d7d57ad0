import { type ReactNode, useState } from 'react'
import type { App } from '../../api/schemas/apps'
import { currentSession } from '../api/session'
import { ToolFrame } from './ToolFrame'

export const labelOf = ({ tool, name }: App): string => (typeof tool === 'string' ? tool : name)

interface Visit {
  tool: string
  app: string
  url: string
}

interface ToolFramesProps {
  apps: App[]
  /** The app whose page this is, and the tool whose tab is open. */
  app: string
  tool: App | undefined
  onOpen(app: string, tool: string): void
}

const keyOf = (tool: string, app: string): string => `${tool} ${app}`

/**
 * One frame for each tool and app, made when its tab is first opened. A browser reloads a frame that is moved,
 * so they stand outside the tabs, keep their order, and are only ever hidden.
 */
export function ToolFrames({ apps, app, tool, onOpen }: ToolFramesProps): ReactNode {
  const [visits, setVisits] = useState<ReadonlyMap<string, Visit>>(new Map())
  const named = (name: string | undefined): App | undefined => apps.find((each) => each.name === name)

  function load({ name, url }: App, params: { app: string }): void {
    // On a team's server, the way in hands the session over to the tool's origin.
    const base = currentSession() ? `/enter/${name}` : url
    const visit = { tool: name, app: params.app, url: `${base}/?${new URLSearchParams(params)}` }
    setVisits((before) => new Map(before).set(keyOf(name, params.app), visit))
  }

  function navigate(name: string, params: Record<string, string>): void {
    const target = named(name)
    if (!target?.tool) return
    const subject = named(params.app)?.name ?? app
    if (target.state === 'running') load(target, { ...params, app: subject })
    onOpen(subject, name)
  }

  const open = tool?.state === 'running' ? keyOf(tool.name, app) : null
  if (tool && open && !visits.has(open)) load(tool, { app })

  return [...visits].map(([key, visit]) => {
    const owner = named(visit.tool)
    if (!owner || !named(visit.app)) return null
    const title = `${labelOf(owner)} for ${visit.app}`
    return <ToolFrame key={key} title={title} visit={visit} hidden={key !== open} onNavigate={navigate} />
  })
}
