import type { UseMutationResult } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { DeployReply } from '../../api/schemas/packages'
import { ApiError } from '../../client/api-client'
import type { Report } from '../../model/report'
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
  const hasReport = error instanceof ApiError && error.detail.report
  return (
    <>
      {data && <Deployed reply={data} />}
      {error && (hasReport ? <Notice tone="bad">{error.message}</Notice> : <ErrorNotice error={error} />)}
      <OutcomeReport report={data?.validation_results} error={error} />
    </>
  )
}

/** The report of a reply, or that of its refusal. */
export function OutcomeReport({ report, error }: { report?: Report; error: Error | null }): ReactNode {
  const shown = error instanceof ApiError ? error.detail.report : report
  if (!shown) return null
  return (
    <Panel title="Report" aside={<ReportBadge overall={shown.overall} />}>
      <ReportView report={shown} />
    </Panel>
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
