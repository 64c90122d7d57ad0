import { statSync } from 'node:fs'
import { basename, relative, resolve } from 'node:path'
import type { Command } from 'commander'
import { apiPath } from '../../client/api-client'
import type { FixtureUpdate, Report } from '../../model/report'
import { textOrRefuse } from '../../model/text'
import { EXIT, Failure } from '../failure'
import { indent, paragraphs } from '../layout'
import { isFolder, isLocalTarget, sendPackage } from '../local-package'
import { reference } from '../lookup'
import { repeated } from '../options'
import { printableLine } from '../printable'
import { reportText } from '../report-text'
import { placeFor } from '../save-files'
import type { Session } from '../session'
import { writeWhole } from '../write-whole'

const MOST_SHOWN_CHARACTERS = 2000

interface ValidateOptions {
  summary?: boolean
  save: boolean
  referenceOnly?: boolean
  fixture?: string
  tag?: string[]
  updateFixtures?: boolean
  yes?: boolean
}

/** What `--fixture` names: a path in the package, or a file here that is lent to it. */
interface ChosenFixture {
  path?: string
  lent?: { file: string; text: string }
}

export function addValidate(program: Command, session: Session): void {
  program
    .command('validate')
    .description('check a package and run its test cases or fixtures')
    .argument('<target>', 'a folder, a zip, or a deployed name[@version]')
    .option('--summary', 'give only the counts, the warnings and the failures')
    .option('--no-save', "leave a deployed version's report as it is")
    .option('--reference-only', 'report only the test cases or fixtures')
    .option('--fixture <path>', 'run only this fixture or file of test cases')
    .option('--tag <tag>', 'run only the fixtures with this tag; may be repeated', repeated)
    .option('--update-fixtures', "show how fixtures would be rewritten with today's answers")
    .option('-y, --yes', 'with --update-fixtures, rewrite them')
    .action(async (target: string, options: ValidateOptions) => {
      const fixture = await chooseFixture(target, options.fixture)
      checkMayWrite(target, options, fixture)
      const found = await session.showing('Validating', validate(session, target, options, fixture))
      const report = isLocalTarget(target) ? { ...found, tool_path: resolve(target) } : found
      const updates = report.fixture_updates
      for (const { path, content } of (options.yes && updates) || []) {
        await writeWhole(fixture.lent?.file ?? placeFor(target, path), content)
      }
      session.terminal.result(
        report,
        paragraphs(reportText(report), updates && updatesText(updates, options, fixture)),
      )
      if (report.overall === 'fail') session.exitCode = EXIT.failed
    })
}

async function chooseFixture(target: string, given: string | undefined): Promise<ChosenFixture> {
  if (given === undefined || !statSync(given, { throwIfNoEntry: false })?.isFile()) return { path: given }
  const inside = relative(resolve(target), resolve(given))
  if (isFolder(target) && !inside.startsWith('../')) return { path: inside }
  return {
    path: basename(given),
    lent: { file: given, text: textOrRefuse(await Bun.file(given).bytes(), given) },
  }
}

function checkMayWrite(
  target: string,
  { yes, updateFixtures }: ValidateOptions,
  { lent }: ChosenFixture,
): void {
  if (!yes) return
  if (!updateFixtures) throw new Failure(EXIT.wrongCall, '--yes goes with --update-fixtures.')
  if (isFolder(target) || lent) return
  throw new Failure(
    EXIT.wrongCall,
    `--update-fixtures --yes writes to a folder, and "${target}" is none. A version or a zip never changes: name the tool's folder.`,
  )
}

async function validate(
  session: Session,
  target: string,
  options: ValidateOptions,
  { path, lent }: ChosenFixture,
): Promise<Report> {
  const query = {
    summary: options.summary,
    no_save: !options.save,
    reference_only: options.referenceOnly,
    fixture: path,
    tag: options.tag?.join(','),
    update_fixtures: options.updateFixtures,
  }
  const fields = lent && { fixture_text: lent.text }
  if (isLocalTarget(target))
    return sendPackage(session, target, '/packages/validate', { query, fields, lendSecrets: true })
  const route = apiPath`/packages/${reference(target)}/validate`
  return (await session.api()).post(route, { query, body: fields, onLog: session.showLog })
}

function updatesText(updates: FixtureUpdate[], { yes }: ValidateOptions, { lent }: ChosenFixture): string {
  if (updates.length === 0) return 'No fixture is changed.'
  const lines = updates.map(({ path, content, is_new }) => {
    const name = printableLine(lent?.file ?? path)
    if (yes) return `${is_new ? 'Wrote' : 'Rewrote'} ${name}.`
    if (!is_new) return `Would rewrite ${name}.`
    const more = content.length > MOST_SHOWN_CHARACTERS ? '…' : ''
    return `Would write ${name}:\n${indent(content.slice(0, MOST_SHOWN_CHARACTERS) + more)}`
  })
  const last = yes
    ? "The new answers are the tool's own. Check them against an independent source."
    : 'Nothing was written. Add --yes to go ahead.'
  return [...lines, last].join('\n')
}
