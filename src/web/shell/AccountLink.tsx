import { Link } from '@tanstack/react-router'
import { CircleUser } from 'lucide-react'
import type { ReactNode } from 'react'
import { askToSignIn } from '../api/session'
import { Button } from '../ui/Button'
import { DestinationIcon } from './DestinationLinks'
import { NAV_LINK } from './PackageTree'

export function AccountLink({
  user,
  onNavigate,
}: {
  user: string | null
  onNavigate: () => void
}): ReactNode {
  if (user === null) {
    return (
      <Button variant="primary" className="col-span-2 m-1" onClick={() => askToSignIn().then(onNavigate)}>
        Sign in
      </Button>
    )
  }
  return (
    <Link
      to="/account"
      aria-label={`Account of ${user}`}
      onClick={onNavigate}
      className={`col-span-2 ${NAV_LINK}`}
    >
      <DestinationIcon icon={CircleUser} /> <span className="truncate font-medium">{user}</span>
    </Link>
  )
}
