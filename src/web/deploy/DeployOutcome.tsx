import type { UseMutationResult } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { DeployReply } from '../../api/schemas/packages'
import { ApiError } from '../../client/api-client'
import { counted } from '../../model/wording'
import { ReportBadge } from '../packages/badges'
import { ReportView } from '../packages/ReportView'
import { buttonClass } from '../ui/Button'
import { Notice } from '../ui/Notice'
import { Panel } from '../ui/Panel'
import { ErrorNotice, Loading } from '../ui/states'

export function DeployOutcome({
  data,
  error,
  isPending,
}: Pick<UseMutationResult<DeployReply>, 'data' | 'error' | 'isPending'>): ReactNode {
  if (isPending)
    return <Loading label="Checking the package. Its requirements or its image can take a few minutes." />
  const report = error instanceof ApiError ? error.detail.report : data?.validation_results
  return (
    <>
      {data && <Deployed reply={data} />}
      {error && (report ? <Notice tone="bad">{error.message}</Notice> : <ErrorNotice error={error} />)}
      {report && (
        <Panel title="Report" aside={<ReportBadge overall={report.overall} />}>
          <ReportView report={report} />
        </Panel>
      )}
    </>
  )
}

function Deployed({ reply }: { reply: DeployReply }): ReactNode {
  const { name, version } = reply.package
  const open = (
    <Link
      to="/packages/$pkg"
      params={{ pkg: reply.package.reference }}
      className={buttonClass({ small: true })}
    >
      Open {name}
    </Link>
  )
  return (
    <Notice tone={reply.deployment_qualified ? 'good' : 'warn'} action={open}>
      {reply.unchanged
        ? `${name} ${version} already has these files, so nothing changed.`
        : `Deployed ${name} ${version} with ${counted(reply.functions_deployed, 'function')}.`}
      {!reply.deployment_qualified && ' Its test cases did not all pass.'}
    </Notice>
  )
}
