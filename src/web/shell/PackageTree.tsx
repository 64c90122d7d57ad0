import { Link } from '@tanstack/react-router'
import { memo, type ReactNode } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import { CheckIcon } from '../packages/CheckIcon'
import { functionTitle } from '../ui/format'

export const NAV_LINK =
  'flex items-center gap-2 rounded-md px-2 py-1.5 -outline-offset-2 hover:bg-sunken aria-[current=page]:bg-accent/10 aria-[current=page]:text-accent max-md:py-2.5'

const EXACTLY = { exact: true, includeSearch: false }

interface PackageTreeProps {
  packages: PackageView[]
  query: string
  onNavigate: () => void
}

export function PackageTree({ packages, query, onNavigate }: PackageTreeProps): ReactNode {
  const branches = (archived: boolean): ReactNode[] =>
    packages
      .filter((pkg) => pkg.is_archived === archived)
      .map((pkg) => <Branch key={pkg.id} pkg={pkg} onNavigate={onNavigate} />)
  const archived = branches(true)

  if (packages.length === 0) {
    return (
      <p className="px-2 py-3 text-muted">{query ? `No tool matches “${query}”.` : 'No packages yet.'}</p>
    )
  }
  return (
    <>
      <ul>{branches(false)}</ul>
      {archived.length > 0 && (
        <details open={query !== '' || undefined}>
          <summary className="px-2 py-1.5 text-xs text-muted">Archived ({archived.length})</summary>
          <ul>{archived}</ul>
        </details>
      )}
    </>
  )
}

const Branch = memo(function Branch({
  pkg,
  onNavigate,
}: {
  pkg: PackageView
  onNavigate: () => void
}): ReactNode {
  const overall = pkg.status === 'error' ? 'fail' : pkg.report_overall
  return (
    <li className="mb-2">
      <Link
        to="/packages/$pkg"
        params={{ pkg: pkg.name }}
        activeOptions={EXACTLY}
        onClick={onNavigate}
        title={pkg.error ?? undefined}
        className={`${NAV_LINK} font-semibold`}
      >
        <span className="flex-1 truncate">{pkg.name}</span>
        {overall !== 'pass' && <CheckIcon status={overall} size={14} />}
      </Link>
      <ul className="ml-3 border-l pl-1.5">
        {pkg.functions.map((fn) => (
          <li key={fn.name}>
            <Link
              to="/packages/$pkg/functions/$fn"
              params={{ pkg: pkg.name, fn: fn.name }}
              activeOptions={EXACTLY}
              onClick={onNavigate}
              data-function
              className={`${NAV_LINK} text-muted`}
            >
              <span className="truncate">{functionTitle(fn.name)}</span>
            </Link>
          </li>
        ))}
      </ul>
    </li>
  )
})
