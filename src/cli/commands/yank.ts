import type { Command } from 'commander'
import type { PackageView } from '../../api/schemas/packages'
import { apiPath } from '../../client/api-client'
import { reference } from '../lookup'
import { printableLine } from '../printable'
import type { Session } from '../session'

export function addYank(program: Command, session: Session): void {
  program
    .command('yank')
    .description('withdraw a version, so that the name alone no longer means it')
    .argument('<target>', 'name@version; the name alone means the newest', reference)
    .option('--undo', 'bring the version back')
    .action(async (target: string, { undo }: { undo?: boolean }) => {
      const api = await session.api()
      const changed = await api.post<PackageView>(apiPath`/packages/${target}/${undo ? 'unyank' : 'yank'}`)
      const version = `${changed.reference}@${changed.version}`
      const text = undo
        ? `${version} is not yanked now.`
        : `Yanked ${version}. To undo: toolcrib yank ${version} --undo`
      session.terminal.result(changed, printableLine(text))
    })
}
