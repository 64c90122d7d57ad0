import type { Command } from 'commander'
import type { Diagnosis } from '../../api/schemas/system'
import { EXIT } from '../failure'
import { factTable, paragraphs } from '../layout'
import { reportText } from '../report-text'
import type { Session } from '../session'

export function addDoctor(program: Command, session: Session): void {
  program
    .command('doctor')
    .description('check what Toolcrib needs of this machine')
    .action(async () => {
      const api = await session.api()
      const diagnosis = await session.showing('Checking', api.get<Diagnosis>('/doctor'))
      const { version, home, report } = diagnosis
      session.terminal.result(
        diagnosis,
        paragraphs(factTable({ Toolcrib: version, Home: home }), reportText(report)),
      )
      if (report.overall === 'fail') session.exitCode = EXIT.failed
    })
}
