import { Link } from '@tanstack/react-router'
import { ChevronRight } from 'lucide-react'
import { memo, type ReactNode, useState } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import { ownedTitle } from '../access/owned-title'
import { classes } from '../ui/classes'
import { functionTitle } from '../ui/format'
import { readStored, writeStored } from '../ui/stored'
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

type Listing = Navigating & { packages: PackageView[] }

export function PackageTree({ packages, onNavigate }: Listing): ReactNode {
  return <Level category={byCategory(packages)} onNavigate={onNavigate} />
}

export function PackageList({ packages, onNavigate }: Listing): ReactNode {
  return (
    <ul>
      {packages.map((pkg) => (
        <Branch key={pkg.id} pkg={pkg} onNavigate={onNavigate} />
      ))}
    </ul>
  )
}

/** Those of the packages that are archived. */
export function Archived({ packages, open, onNavigate }: Listing & { open: boolean }): ReactNode {
  const archived = packages.filter((pkg) => pkg.is_archived)
  if (archived.length === 0) return null
  return (
    <Section title={`Archived (${archived.length})`} open={open}>
      <PackageList packages={archived} onNavigate={onNavigate} />
    </Section>
  )
}

interface SectionProps {
  title: string
  /** At first. */
  open?: boolean
  /** The name under which this browser keeps whether it is open. */
  remember?: string
  children: ReactNode
}

export function Section({ title, open = true, remember, children }: SectionProps): ReactNode {
  const key = remember && `section.${remember}`
  const [isOpen, setOpen] = useState(() => ((key && readStored(key)) ?? String(open)) === 'true')
  function onToggle(to: boolean): void {
    if (key && to !== isOpen) writeStored(key, String(to))
    setOpen(to)
  }
  return (
    <details
      open={isOpen}
      onToggle={(event) => onToggle(event.currentTarget.open)}
      className="mt-1 [&_details]:ml-2.5"
    >
      <summary className="flex list-none items-center gap-1 rounded-md px-1 py-1.5 text-xs font-medium text-muted -outline-offset-2 hover:text-ink">
        <ChevronRight size={12} className="shrink-0 [[open]>summary>&]:rotate-90" />
        <span className="truncate">{title}</span>
      </summary>
      {isOpen && children}
    </details>
  )
}

function Level({ category, onNavigate }: Navigating & { category: Category<PackageView> }): ReactNode {
  return (
    <>
      <PackageList packages={category.packages} onNavigate={onNavigate} />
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
    title: pkg.error ?? pkg.reference,
    className: classes(NAV_LINK, 'pr-7', !isSingle && 'font-semibold'),
    children: (
      <>
        <PackageIcon icon={pkg.icon} />
        <span className="truncate">{ownedTitle(packageTitle(pkg), pkg)}</span>
      </>
    ),
  }
  return (
    <li className={classes(!isSingle && 'mb-2')}>
      <div className="relative">
        {isSingle ? (
          <Link
            to="/packages/$pkg/functions/$fn"
            params={{ pkg: pkg.reference, fn: 'run' }}
            data-function
            {...heading}
          />
        ) : pkg.app && !pkg.is_archived ? (
          <Link to="/apps/$name" params={{ name: pkg.name }} {...heading} />
        ) : (
          <Link to="/packages/$pkg" params={{ pkg: pkg.reference }} {...heading} />
        )}
        <StatusDot pkg={pkg} onNavigate={onNavigate} />
      </div>
      {!isSingle && (
        <ul className="ml-[15px] border-l pl-[7px]">
          {pkg.functions.map((fn) => (
            <li key={fn.name}>
              <Link
                to="/packages/$pkg/functions/$fn"
                params={{ pkg: pkg.reference, fn: fn.name }}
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
      params={{ pkg: pkg.reference }}
      search={{ tab: 'report' }}
      onClick={onNavigate}
      title={`${words}. Open the report.`}
      className={`${place} -outline-offset-2 hover:bg-sunken`}
    >
      {dot}
    </Link>
  )
}
