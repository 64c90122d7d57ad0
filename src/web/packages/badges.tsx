import type { ReactNode } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import type { Report } from '../../model/report'
import { AccessBadge } from '../access/visibility'
import { Badge } from '../ui/Badge'
import { CHECK_LOOKS } from './CheckIcon'

const REPORT_WORDS = { pass: 'Checks passed', warn: 'Has warnings', fail: 'Checks failed' }

export function ReportBadge({ overall }: { overall: Report['overall'] }): ReactNode {
  const { tone, icon: Icon } = CHECK_LOOKS[overall]
  return (
    <Badge tone={tone}>
      <Icon size={12} />
      {REPORT_WORDS[overall]}
    </Badge>
  )
}

/** The version, and whatever is unusual about the package. */
export function PackageBadges({ pkg }: { pkg: PackageView }): ReactNode {
  return (
    <>
      <AccessBadge of={pkg} />
      {pkg.version && <Badge>{pkg.version}</Badge>}
      {pkg.live_folder ? (
        <Badge tone="accent" title={pkg.live_folder}>
          Live folder
        </Badge>
      ) : (
        pkg.is_draft && <Badge>Draft</Badge>
      )}
      {pkg.status === 'deploying' && <Badge tone="accent">Loading</Badge>}
      {pkg.is_yanked && <Badge tone="warn">Yanked</Badge>}
      {pkg.is_archived && <Badge>Archived</Badge>}
    </>
  )
}
