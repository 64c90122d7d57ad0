import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import { listed } from '../../model/wording'
import { buttonClass } from '../ui/Button'
import { Notice } from '../ui/Notice'

export function MissingSecretsNotice({ pkg }: { pkg: PackageView }): ReactNode {
  const missing = pkg.missing_secrets
  if (missing.length === 0) return null
  const action = (
    <Link
      to="/packages/$pkg"
      params={{ pkg: pkg.reference }}
      search={{ tab: 'settings' }}
      className={buttonClass({ small: true })}
    >
      Open settings
    </Link>
  )
  return (
    <Notice tone="warn" action={pkg.can_manage && action}>
      {listed(missing, 'and')} {missing.length === 1 ? 'is' : 'are'} required and not set, so jobs may fail.
    </Notice>
  )
}
