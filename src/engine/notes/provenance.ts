import { formatNamed } from '../../formats/formats'
import { type Check, furtherDetails } from '../../model/report'
import { grouped, listed } from '../../model/wording'
import type { Store } from '../../store/store'
import type { NamedFile } from '../../store/uploads'
import type { Version, VersionState } from '../../store/versions'
import type { Runnable } from '../packages/registry'
import { type Block, code, facts, heading, shortened, smallPrint, tableBlocks } from './blocks'

const RESULTS = { pass: 'passed', warn: 'warning', fail: 'FAILED', skip: 'skipped' }

/** A version that a calculation used, as it stands today. */
export interface UsedVersion extends VersionState {
  version: Version
  /** The functions used, with the check that tried each against known answers. */
  tests: Map<string, Check | null>
}

export const statement = (tone: 'bad' | 'warn' | 'good', text: string): Block => ({
  kind: 'statement',
  tone,
  text,
})

/** @example utc('2026-03-01T14:05:09.120Z') // '2026-03-01 14:05:09 UTC' */
export const utc = (timestamp: string): string => `${timestamp.slice(0, 19).replace('T', ' ')} UTC`

const labelOf = ({ definition, version }: Version): string => `${definition.name} ${version}`

export async function usedVersions(store: Store, functions: Runnable[]): Promise<UsedVersion[]> {
  const used = new Map<string, UsedVersion>()
  for (const { version, fn } of functions) {
    const one = used.get(version.id) ?? {
      version,
      tests: new Map(),
      ...(await store.versions.stateOf(version.id)),
    }
    one.tests.set(fn.name, formatNamed(version.format)?.testCases?.checkOf(one.report, fn.name) ?? null)
    used.set(version.id, one)
  }
  return [...used.values()]
}

/** Whether a version can be relied on, in plain words. */
export function versionStatements({ version, isYanked, isQualified, tests }: UsedVersion): Block[] {
  const label = labelOf(version)
  const untested = [...tests].flatMap(([name, check]) => (check ? [] : name))
  const check = [...tests.values()].find(Boolean)
  const said: Block[] = []
  if (version.build === null)
    said.push(
      statement('warn', `${label} is a draft: it was run from a folder, and is not a deployed version.`),
    )
  if (isYanked) said.push(statement('bad', `${label} has been yanked: its owner has withdrawn it from use.`))
  if (!isQualified) said.push(statement('bad', `${label} failed its tests. ${check?.message ?? ''}`.trim()))
  if (untested.length > 0) {
    const functions = listed(untested, 'and')
    said.push(
      statement('warn', `${label} never ran a test of ${functions}: no known answer backs this result.`),
    )
  }
  if (isQualified && check) {
    const passed = check.status === 'pass'
    const verdict = passed ? 'passed its tests' : 'has a warning from its tests'
    said.push(statement(passed ? 'good' : 'warn', `${label} ${verdict}. ${check.message}`))
  }
  return said
}

/** `interpreter` is the one that ran the job, where that is known. */
export function versionBlocks({ version, report }: UsedVersion, interpreter?: string | null): Block[] {
  const { author, environment } = version.definition
  const results = report.checks.map(({ name, status, message, details }) => [
    code(name),
    { text: RESULTS[status], look: status === 'pass' || status === 'skip' ? undefined : ('strong' as const) },
    {
      text: shortened(message),
      detail: status === 'pass' ? '' : shortened(furtherDetails({ message, details })),
    },
  ])
  return [
    heading(3, labelOf(version)),
    facts({
      'SHA-256': code(version.checksum),
      [version.build === null ? 'Stored' : 'Deployed']: `${utc(version.createdAt)}, from ${version.origin}`,
      Author: author,
      Interpreter: interpreter ?? environment.summary,
      Image: 'digest' in environment && code(environment.digest),
      Dependencies: environment.dependencies.join(', ') || 'None recorded',
      Checked: report.timestamp && utc(report.timestamp),
    }),
    ...tableBlocks([{ heading: 'Check' }, { heading: 'Result' }, { heading: 'Finding' }], results),
    ...(report.warnings ?? []).map(smallPrint),
  ]
}

export function fileBlocks(files: Map<string, NamedFile>): Block[] {
  const rows = [...files].map(([path, { filename, size, sha256 }]) => [
    { text: filename, detail: path },
    grouped(size),
    code(sha256),
  ])
  const columns = [{ heading: 'File' }, { heading: 'Bytes', isNumeric: true }, { heading: 'SHA-256' }]
  return files.size > 0 ? [heading(2, 'Files'), ...tableBlocks(columns, rows)] : []
}
