import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import { Page } from '../ui/Page'

export function NotFoundPage(): ReactNode {
  return (
    <Page title="Not found" description="There is no page at this address.">
      <Link to="/" className="link w-fit">
        See all tools
      </Link>
    </Page>
  )
}
