import type { Command } from 'commander'
import type { PackageView } from '../../api/schemas/packages'
import { type ApiClient, apiPath } from '../../client/api-client'
import { EXIT, Failure } from '../failure'
import { getPackage, getVersions } from '../lookup'
import { printableLine } from '../printable'
import type { Session } from '../session'

export function addYank(program: Command, session: Session): void {
  program
    .command('yank')
    .description('withdraw a version, so that the name alone no longer means it')
    .argument('<target>', 'name@version; the name alone means the newest')
    .option('--undo', 'bring the version back')
    .action(async (target: string, { undo }: { undo?: boolean }) => {
      const api = await session.api()
      const found = await getPackage(api, target)
      const version = `${found.name}@${found.version}`
      if (undo && !found.is_yanked && !target.includes('@')) throw await whichVersion(api, found)
      const route = apiPath`/packages/${found.version_id ?? found.id}/${undo ? 'unyank' : 'yank'}`
      const text = undo
        ? `${version} is no longer yanked.`
        : `Yanked ${version}. To undo: toolcrib yank ${version} --undo`
      session.terminal.result(await api.post<PackageView>(route), printableLine(text))
    })
}

/** The name alone means a version that is not yanked, so there would be nothing to undo. */
async function whichVersion(api: ApiClient, found: PackageView): Promise<Failure> {
  const { versions } = await getVersions(api, found)
  const yanked = versions
    .filter((version) => version.is_yanked)
    .map(({ version }) => `${found.name}@${version}`)
  const message =
    yanked.length > 0
      ? `Name the version to bring back: ${yanked.join(', ')}.`
      : `No version of ${found.name} is yanked.`
  return new Failure(EXIT.wrongCall, message)
}
