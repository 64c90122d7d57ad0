import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import { PackageIcon } from '../shell/PackageIcon'
import { NAV_LINK, Section } from '../shell/PackageTree'
import { TONE_TEXT } from '../ui/tone'
import { stateOf } from './AppState'

/** An archived app stays with the archived packages. */
export const isListedApp = (pkg: PackageView): boolean => pkg.app !== null && !pkg.is_archived

/** The sidebar's apps, and after them the tools that are tabs on their pages. */
export function AppLinks({
  packages,
  onNavigate,
}: {
  packages: PackageView[]
  onNavigate: () => void
}): ReactNode {
  const all = packages.filter(isListedApp).flatMap(({ app }) => app ?? [])
  const sections = { Apps: all.filter(({ tool }) => !tool), 'App tools': all.filter(({ tool }) => tool) }
  return Object.entries(sections)
    .filter(([, apps]) => apps.length > 0)
    .map(([title, apps]) => (
      <Section key={title} title={title}>
        <ul>
          {apps.map((app) => (
            <li key={app.name}>
              <Link
                to="/apps/$name"
                params={{ name: app.name }}
                onClick={onNavigate}
                data-function
                className={NAV_LINK}
              >
                <PackageIcon icon={app.icon} />
                <span className="flex-1 truncate">{app.name}</span>
                <span className={`text-xs ${TONE_TEXT[stateOf(app).tone]}`}>{stateOf(app).words}</span>
              </Link>
            </li>
          ))}
        </ul>
      </Section>
    ))
}
