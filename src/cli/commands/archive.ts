import type { Command } from 'commander'
import type { PackageView } from '../../api/schemas/packages'
import { apiPath } from '../../client/api-client'
import { getWholePackage } from '../lookup'
import { printableLine } from '../printable'
import type { Session } from '../session'

export function addArchive(program: Command, session: Session): void {
  program
    .command('archive')
    .description('hide a package from lists; it still runs')
    .argument('<name>', 'the package')
    .option('--undo', 'bring it back')
    .action(async (target: string, { undo }: { undo?: boolean }) => {
      const api = await session.api()
      const { id, reference: name } = await getWholePackage(api, target)
      const changed = await api.post<PackageView>(apiPath`/packages/${id}/${undo ? 'unarchive' : 'archive'}`)
      const text = undo
        ? `${name} is no longer archived.`
        : `Archived ${name}. To undo: toolcrib archive ${name} --undo`
      session.terminal.result(changed, printableLine(text))
    })
}
