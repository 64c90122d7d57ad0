import { Link } from '@tanstack/react-router'
import { ChevronRight } from 'lucide-react'
import { memo, type ReactNode } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import { classes } from '../ui/classes'
import { functionTitle } from '../ui/format'
import { byCategory, type Category, isSingleTool, packageTitle } from './categories'
import { PackageIcon } from './PackageIcon'

export const NAV_LINK =
  'flex items-center gap-2 rounded-md px-2 py-1.5 -outline-offset-2 hover:bg-sunken aria-[current=page]:bg-accent/10 aria-[current=page]:text-accent max-md:py-2.5'

const EXACTLY = { exact: true, includeSearch: false }

// The shapes differ too, for those who cannot tell the colours apart.
const DOTS = {
  pass: { words: 'Checks passed', look: 'size-1.5 rounded-full bg-good' },
  warn: { words: 'Has warnings', look: 'size-2 rounded-full border-2 border-warn' },
  fail: { words: 'Checks failed', look: 'size-2 rotate-45 bg-bad' },
}

interface Navigating {
  onNavigate: () => void
}

export function PackageTree({
  packages,
  query,
  onNavigate,
}: Navigating & { packages: PackageView[]; query: string }): ReactNode {
  const archived = packages.filter((pkg) => pkg.is_archived)
  return (
    <>
      {/* A search opens the categories that were closed. */}
      <Level
        key={String(query === '')}
        category={byCategory(packages.filter((pkg) => !pkg.is_archived))}
        onNavigate={onNavigate}
      />
      {archived.length > 0 && (
        <Section title={`Archived (${archived.length})`} open={query !== ''}>
          <Level category={{ name: '', categories: [], packages: archived }} onNavigate={onNavigate} />
        </Section>
      )}
    </>
  )
}

export function Section({
  title,
  open = true,
  children,
}: {
  title: string
  open?: boolean
  children: ReactNode
}): ReactNode {
  return (
    <details open={open} className="mt-1 [&_details]:ml-2.5">
      <summary className="flex list-none items-center gap-1 rounded-md px-1 py-1.5 text-xs font-medium text-muted -outline-offset-2 hover:text-ink">
        <ChevronRight size={12} className="shrink-0 [[open]>summary>&]:rotate-90" />
        <span className="truncate">{title}</span>
      </summary>
      {children}
    </details>
  )
}

function Level({ category, onNavigate }: Navigating & { category: Category<PackageView> }): ReactNode {
  return (
    <>
      <ul>
        {category.packages.map((pkg) => (
          <Branch key={pkg.id} pkg={pkg} onNavigate={onNavigate} />
        ))}
      </ul>
      {category.categories.map((inner) => (
        <Section key={inner.name} title={inner.name}>
          <Level category={inner} onNavigate={onNavigate} />
        </Section>
      ))}
    </>
  )
}

const Branch = memo(function Branch({ pkg, onNavigate }: Navigating & { pkg: PackageView }): ReactNode {
  const isSingle = isSingleTool(pkg)
  const common = { activeOptions: EXACTLY, onClick: onNavigate }
  const heading = {
    ...common,
    title: pkg.error ?? pkg.name,
    className: classes(NAV_LINK, 'pr-7', !isSingle && 'font-semibold'),
    children: (
      <>
        <PackageIcon icon={pkg.icon} />
        <span className="truncate">{packageTitle(pkg)}</span>
      </>
    ),
  }
  return (
    <li className={classes(!isSingle && 'mb-2')}>
      <div className="relative">
        {isSingle ? (
          <Link
            to="/packages/$pkg/functions/$fn"
            params={{ pkg: pkg.name, fn: 'run' }}
            data-function
            {...heading}
          />
        ) : (
          <Link to="/packages/$pkg" params={{ pkg: pkg.name }} {...heading} />
        )}
        <StatusDot pkg={pkg} onNavigate={onNavigate} />
      </div>
      {!isSingle && (
        <ul className="ml-[15px] border-l pl-[7px]">
          {pkg.functions.map((fn) => (
            <li key={fn.name}>
              <Link
                to="/packages/$pkg/functions/$fn"
                params={{ pkg: pkg.name, fn: fn.name }}
                data-function
                className={`${NAV_LINK} text-muted`}
                {...common}
              >
                <span className="truncate">{functionTitle(fn.name)}</span>
              </Link>
            </li>
          ))}
        </ul>
      )}
    </li>
  )
})

function StatusDot({ pkg, onNavigate }: Navigating & { pkg: PackageView }): ReactNode {
  const overall = pkg.status === 'error' ? 'fail' : pkg.report_overall
  const { words, look } = DOTS[overall]
  const place = 'absolute inset-y-0 right-0 grid w-7 place-items-center rounded-md'
  const dot = <span role="img" aria-label={words} className={look} />
  if (overall === 'pass') return <span className={`${place} pointer-events-none`}>{dot}</span>
  return (
    <Link
      to="/packages/$pkg"
      params={{ pkg: pkg.name }}
      search={{ tab: 'report' }}
      onClick={onNavigate}
      title={`${words}. Open the report.`}
      className={`${place} -outline-offset-2 hover:bg-sunken`}
    >
      {dot}
    </Link>
  )
}
