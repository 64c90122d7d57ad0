import { type Command, Option } from 'commander'
import type { History, HistoryLine, HistoryQuery, LibraryFile } from '../../api/schemas/library'
import { JOB_STATUSES } from '../../model/job'
import { type Annotation, LINE_KINDS } from '../../model/library/annotation'
import { counted } from '../../model/wording'
import { type ByColumn, byColumn } from '../access/caller'
import { duration, localTime, table } from '../layout'
import { LARGEST_PAGE } from '../lookup'
import { noteRest } from '../note-rest'
import { wholeNumber } from '../options'
import type { Session } from '../session'

export type HistoryOptions = Partial<HistoryQuery> & { offset: number; parent?: string }

/** The options that the history and the files share. */
function withFilters(command: Command): Command {
  return command
    .option('--package <name>', 'only those of this package')
    .option('--function <name>', 'only those of this function')
    .option('--starred', 'only those with a star')
    .option('--mine', "only your own, where an administrator sees everyone's")
    .option('--tag <tag>', 'only those with this tag')
    .option('--since <day>', 'from this day, in UTC, such as 2026-03-01')
    .option('--until <day>', 'up to this day')
    .option('--limit <count>', 'how many', wholeNumber(1, LARGEST_PAGE), 20)
    .option('--offset <count>', 'skip this many', wholeNumber(0, 1_000_000_000), 0)
}

export function withHistoryFilters(command: Command): Command {
  return withFilters(command)
    .option('--workflow <name>', 'only those of this workflow')
    .addOption(new Option('--status <status>', 'only those with this status').choices(JOB_STATUSES))
    .addOption(new Option('--kind <kind>', 'only jobs, workflow runs or sweeps').choices(LINE_KINDS))
    .option('--parent <id>', 'the jobs of this run or sweep')
    .option('--nested', 'the jobs of runs and sweeps too')
}

export async function printHistory(session: Session, { parent, ...query }: HistoryOptions): Promise<void> {
  const api = await session.api()
  const { lines, total } = await api.get<History>('/history', { query: { ...query, parent_id: parent } })
  const by = await byColumn(session, lines)
  const heading = ['ID', 'STATUS', 'TOOL', 'WHAT', ...by.heading, 'CREATED', 'DURATION']
  session.terminal.result({ jobs: lines, total }, () =>
    annotatedTable(heading, lines, (line) => lineCells(line, by)),
  )
  noteRest(session, 'jobs', query.offset, lines.length, total)
}

export function filesText(files: LibraryFile[]): string {
  return annotatedTable(['JOB', 'FILE', 'NAME', 'BYTES', 'PACKAGE', 'CREATED'], files, (file) => [
    file.job_id,
    file.path,
    file.filename,
    String(file.size),
    file.package_name,
    localTime(file.created_at),
  ])
}

/** @example annotationText({ starred: true, label: 'Rev B', tags: ['pump'] }) // '★ Rev B #pump' */
export function annotationText({ starred, label, tags }: Annotation): string {
  return [starred && '★', label, ...tags.map((tag) => `#${tag}`)].filter(Boolean).join(' ')
}

function annotatedTable<T extends Annotation>(
  heading: string[],
  items: T[],
  cellsOf: (item: T) => string[],
): string {
  if (items.length === 0) return ''
  const last = items.some(annotationText) ? 'LABEL' : ''
  return table([[...heading, last], ...items.map((item) => [...cellsOf(item), annotationText(item)])])
}

function lineCells(line: HistoryLine, by: ByColumn): string[] {
  const ended =
    line.completed_at && Date.parse(line.completed_at) - Date.parse(line.started_at ?? line.created_at)
  const took = line.kind === 'job' ? line.duration_ms : ended
  return [
    line.id,
    line.status,
    ...namesOf(line),
    ...by.cell(line),
    localTime(line.created_at),
    typeof took === 'number' ? duration(took) : '',
  ]
}

function namesOf(line: HistoryLine): [tool: string, what: string] {
  const at = (name: string, version: string | number | null): string =>
    version === null ? name : `${name}@${version}`
  if (line.kind === 'job') return [at(line.package_name, line.version), line.function_name]
  if (line.kind === 'run') return [at(line.workflow_slug, line.version), 'workflow run']
  const { name, version, function_name } = line.target
  const what = line.is_seek ? 'goal seek' : `sweep, ${counted(line.total, 'row')}`
  return [at(name, version), `${function_name ?? 'workflow'} ${what}`]
}
