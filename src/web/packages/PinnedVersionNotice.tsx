import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import { usePackages } from '../api/packages'
import { buttonClass } from '../ui/Button'
import { Notice } from '../ui/Notice'

/** Warns that the version on the page was withdrawn, or is not the one that its name leads to. */
export function PinnedVersionNotice({ pkg, reference }: { pkg: PackageView; reference: string }): ReactNode {
  const newest = usePackages().data?.find(({ id }) => id === pkg.id)
  const isBehind =
    ![pkg.name, pkg.reference].includes(reference) &&
    !!newest?.version &&
    newest.version_id !== pkg.version_id
  if (!isBehind && !pkg.is_yanked) return null
  const toNewest = (
    <Link to="." params={{ pkg: pkg.reference }} className={buttonClass({ small: true })}>
      Open {newest?.version}
    </Link>
  )
  return (
    <Notice tone={pkg.is_yanked ? 'warn' : 'neutral'} action={isBehind && toNewest}>
      This is {pkg.is_draft ? 'a draft of ' : ''}version {pkg.version}, which{' '}
      {pkg.is_yanked ? 'was yanked' : 'is not the newest'}.
    </Notice>
  )
}
