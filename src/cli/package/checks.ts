import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { PackageView } from '../../api/schemas/packages'
import { ApiError, apiPath } from '../../client/api-client'
import { type Check, type Report, toReport } from '../../model/report'
import { counted } from '../../model/wording'
import { listPackages } from '../commands/list'
import { EXIT } from '../failure'
import { indent, paragraphs, table } from '../layout'
import { isFolder, isLocalTarget, sendPackage } from '../local-package'
import { reference } from '../lookup'
import { printableLine } from '../printable'
import { findingsText, reportText } from '../report-text'
import type { Session } from '../session'

export async function lintPackage(session: Session, target: string, strict?: boolean): Promise<void> {
  // Datasets may be far larger than a package may be.
  const packing = { leaveOut: (path: string): boolean => isLargeData(target, path) }
  const found = isLocalTarget(target)
    ? await sendPackage<Report>(session, target, '/packages/lint', { packing })
    : await (await session.api()).get<Report>(apiPath`/packages/${reference(target)}/lint`)
  const report = {
    ...found,
    ...toReport([...found.checks, ...(isFolder(target) ? [envIgnored(target)] : [])]),
  }
  session.terminal.result(report, reportText(report))
  if (report.overall === 'fail' || (strict && report.overall === 'warn')) session.exitCode = EXIT.failed
}

function isLargeData(folder: string, path: string): boolean {
  return path.startsWith('data/') && Bun.file(join(folder, path)).size > 1024 * 1024
}

/** Only this machine has the `.env` and the repository. */
function envIgnored(folder: string): Check {
  const check = (status: Check['status'], message: string): Check => ({
    name: 'env_ignored',
    status,
    message,
    details: null,
  })
  if (!existsSync(join(folder, '.env'))) return check('pass', 'The folder has no .env.')
  const git = Bun.which('git')
  const ask = (...args: string[]): number | undefined =>
    git
      ? Bun.spawnSync([git, '-c', 'core.fsmonitor=false', ...args, '.env'], { cwd: folder }).exitCode
      : undefined
  if (ask('ls-files', '--error-unmatch') === 0)
    return check(
      'fail',
      'git tracks .env. Run "git rm --cached .env", add it to .gitignore, and revoke what it holds.',
    )
  const ignored = ask('check-ignore', '--quiet')
  if (ignored === 0) return check('pass', 'git ignores .env.')
  if (ignored === 1) return check('fail', 'git does not ignore .env. Add the line .env to .gitignore.')
  return check('skip', git ? 'The folder is in no git repository.' : 'git is not installed.')
}

/** One after another, as each check starts processes and has time limits. */
export async function revalidateAll(session: Session, all?: boolean): Promise<void> {
  const packages = (await listPackages(session, undefined, all)).filter(({ can_manage }) => can_manage)
  const results: { name: string; version: string | null; before: Report['overall']; report: Report }[] = []
  for (const [index, found] of packages.entries()) {
    const activity = printableLine(`Validating ${found.name} (${index + 1} of ${packages.length})`)
    const report = await session.showing(activity, revalidate(session, found))
    results.push({ name: found.name, version: found.version, before: found.report_overall, report })
  }
  const failed = results.filter(({ report }) => report.overall === 'fail')
  const rows = results.map(({ name, version, before, report: { overall } }) => [
    name,
    version ?? '',
    overall === before ? overall : `${overall} (was ${before})`,
  ])
  session.terminal.result(
    { results, total: results.length, failed: failed.length },
    paragraphs(
      rows.length > 0 && table([['NAME', 'VERSION', 'RESULT'], ...rows]),
      ...failed.map(({ name, report }) => `${printableLine(name)}\n${indent(findingsText(report))}`),
      `Checked ${counted(results.length, 'package')}: ${failed.length} failed.`,
    ),
  )
  if (failed.length > 0) session.exitCode = EXIT.failed
}

/** One package that cannot be checked does not hold up the others. */
async function revalidate(session: Session, { id, version_id }: PackageView): Promise<Report> {
  const api = await session.api()
  try {
    return await api.post<Report>(apiPath`/packages/${version_id ?? id}/validate`, {
      query: { summary: true },
    })
  } catch (error) {
    if (!(error instanceof ApiError)) throw error
    return toReport([{ name: 'validation_runs', status: 'fail', message: error.message, details: null }])
  }
}
