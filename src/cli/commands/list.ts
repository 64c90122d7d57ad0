import type { Command } from 'commander'
import type { PackageList, PackageView } from '../../api/schemas/packages'
import { noteIfStranger } from '../access/caller'
import { APP_ELSEWHERE, appSummary } from '../app/app-text'
import { table } from '../layout'
import { LARGEST_PAGE } from '../lookup'
import { packageState } from '../package-state'
import type { Session } from '../session'

export function addList(program: Command, session: Session): void {
  program
    .command('list')
    .description('list the packages')
    .argument('[search]', 'only those that match this text')
    .option('--all', 'archived packages too, and those whose versions are all yanked')
    .action(async (search: string | undefined, { all }: { all?: boolean }) => {
      const packages = await listPackages(session, search, all)
      const nothing = search ? 'No package matches.' : 'No packages. "toolcrib deploy FOLDER" adds one.'
      if (!(await noteIfStranger(session)) && packages.length === 0) session.terminal.note(nothing)
      session.terminal.result({ packages, total: packages.length }, () => listText(packages))
    })
}

export async function listPackages(session: Session, search?: string, all?: boolean): Promise<PackageView[]> {
  const api = await session.api()
  const packages: PackageView[] = []
  for (let page = 1; ; page++) {
    const query = { search, include_archived: all, include_yanked: all, page, per_page: LARGEST_PAGE }
    const reply = await api.get<PackageList>('/packages', { query })
    packages.push(...reply.packages)
    if (page * LARGEST_PAGE >= reply.total) return packages
  }
}

function offerText({ app, app_elsewhere, functions }: PackageView): string {
  if (app_elsewhere) return `(app on ${APP_ELSEWHERE})`
  return app ? appSummary(app) : functions.map((fn) => fn.name).join(', ')
}

function listText(packages: PackageView[]): string {
  if (packages.length === 0) return ''
  const rows = packages.map((found) => [
    found.reference,
    found.version ?? '',
    packageState(found),
    found.error ?? offerText(found),
  ])
  return table([['NAME', 'VERSION', 'STATE', 'FUNCTIONS'], ...rows])
}
