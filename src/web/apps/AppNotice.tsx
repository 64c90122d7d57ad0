import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import { buttonClass } from '../ui/Button'
import { Notice } from '../ui/Notice'
import { stateOf } from './AppState'

/** Leads from a package's page to that of its app. */
export function AppNotice({ pkg: { app } }: { pkg: PackageView }): ReactNode {
  if (!app) return null
  const link = (
    <Link to="/apps/$name" params={{ name: app.name }} className={buttonClass({ small: true })}>
      Go to the app
    </Link>
  )
  return (
    <Notice tone="accent" action={link}>
      This package is an app. Its state: {stateOf(app).words.toLowerCase()}.
    </Notice>
  )
}
