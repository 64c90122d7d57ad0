import { useMutation } from '@tanstack/react-query'
import { RefreshCw } from 'lucide-react'
import type { ReactNode } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import { apiPath } from '../../client/api-client'
import type { Report } from '../../model/report'
import { api } from '../api/client'
import { refreshPackages, useVersionPart, versionReference } from '../api/packages'
import { Button } from '../ui/Button'
import { Panel } from '../ui/Panel'
import { ErrorState, Loaded } from '../ui/states'
import { Timestamp } from '../ui/Timestamp'
import { ReportBadge } from './badges'
import { ReportView } from './ReportView'

export function ReportPanel({ pkg }: { pkg: PackageView }): ReactNode {
  // What a re-validation found holds only for the files that it saw.
  return <VersionReport key={`${pkg.version_id} ${pkg.error}`} pkg={pkg} />
}

function VersionReport({ pkg }: { pkg: PackageView }): ReactNode {
  const stored = useVersionPart<Report>(pkg, 'report')
  const validate = useMutation({
    mutationFn: () => api.post<Report>(apiPath`/packages/${versionReference(pkg)}/validate`),
    onSuccess: refreshPackages,
  })
  const report = validate.data ?? stored.data
  const aside = (
    <>
      {report?.timestamp && (
        <span role="status" className="text-xs text-muted">
          Checked at <Timestamp at={report.timestamp} brief />
        </span>
      )}
      {report && <ReportBadge overall={report.overall} />}
      {pkg.can_manage && (
        <Button small icon={RefreshCw} busy={validate.isPending} onClick={() => validate.mutate()}>
          Re-validate
        </Button>
      )}
    </>
  )
  return (
    <Panel title="Report" aside={aside}>
      {validate.error && <ErrorState error={validate.error} />}
      <Loaded query={stored}>{(loaded) => <ReportView report={report ?? loaded} />}</Loaded>
    </Panel>
  )
}
