import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { Destination } from './destinations'
import { PackageIcon } from './PackageIcon'
import { NAV_LINK } from './PackageTree'

export function DestinationIcon({ icon: Icon }: Pick<Destination, 'icon'>): ReactNode {
  if (Icon === null || typeof Icon === 'string') return <PackageIcon icon={Icon} />
  return <Icon size={15} className="shrink-0 text-muted" />
}

export function DestinationLinks({
  destinations,
  onNavigate,
}: {
  destinations: Destination[]
  onNavigate: () => void
}): ReactNode {
  return (
    <ul>
      {destinations.map(({ key, title, detail, icon, link }) => (
        <li key={key}>
          <Link {...link} title={detail} onClick={onNavigate} data-function className={NAV_LINK}>
            <DestinationIcon icon={icon} />
            <span className="truncate">{title}</span>
          </Link>
        </li>
      ))}
    </ul>
  )
}
