import type { Command } from 'commander'
import { apiPath } from '../../client/api-client'
import type { Report } from '../../model/report'
import { EXIT } from '../failure'
import { isLocalTarget, sendPackage } from '../local-package'
import { reference } from '../lookup'
import { reportText } from '../report-text'
import type { Session } from '../session'

export function addValidate(program: Command, session: Session): void {
  program
    .command('validate')
    .description('check a package and run its test cases')
    .argument('<target>', 'a folder, a zip, or a deployed name[@version]')
    .action(async (target: string) => {
      const report = await session.showing('Validating', validate(session, target))
      session.terminal.result(report, reportText(report))
      if (report.overall === 'fail') session.exitCode = EXIT.failed
    })
}

async function validate(session: Session, target: string): Promise<Report> {
  if (isLocalTarget(target)) return sendPackage(session, target, '/packages/validate', { lendSecrets: true })
  return (await session.api()).post(apiPath`/packages/${reference(target)}/validate`, {
    onLog: session.showLog,
  })
}
