import { type Command, Option } from 'commander'
import type { LibraryFiles, LibraryView } from '../../api/schemas/library'
import { foldName } from '../../model/library/annotation'
import { localTime, paragraphs, table } from '../layout'
import { noteRest } from '../note-rest'
import type { Session } from '../session'
import { filesText, type HistoryOptions, printHistory, withHistoryFilters } from './listing'

type FindOptions = HistoryOptions & { files?: boolean; type?: string; tools?: boolean }

const ONLY_FOR_RESULTS = ['workflow', 'status', 'kind', 'nested']

export function addFind(program: Command, session: Session): void {
  const forTools = new Option('--tools', 'list favourite, tagged and recent tools instead')
  withHistoryFilters(program.command('find'))
    .description('search the history, or the files that jobs made')
    .argument('[words...]', 'from labels, tags, names, typed inputs and errors')
    .addOption(
      new Option('--files', 'search files instead; --parent names a job').conflicts(ONLY_FOR_RESULTS),
    )
    .addOption(
      new Option('--type <type>', 'files of this extension or kind, such as png or image').conflicts(
        ONLY_FOR_RESULTS,
      ),
    )
    .addOption(
      forTools.conflicts([
        ...ONLY_FOR_RESULTS,
        'files',
        'type',
        'package',
        'function',
        'since',
        'until',
        'parent',
      ]),
    )
    .action(async (words: string[], { files, tools, ...options }: FindOptions) => {
      const query = { ...options, q: words.join(' ') }
      if (tools) return printTools(session, query)
      if (!files && query.type === undefined) return printHistory(session, query)
      const { parent, ...rest } = query
      const list = await (await session.api()).get<LibraryFiles>('/files', {
        query: { ...rest, job_id: parent },
      })
      session.terminal.result(list, () => filesText(list.files))
      noteRest(session, 'files', query.offset, list.files.length, list.total)
    })
}

async function printTools(session: Session, { q = '', tag, starred }: HistoryOptions): Promise<void> {
  const library = await (await session.api()).get<LibraryView>('/library')
  const fits = (...texts: string[]): boolean =>
    foldName(q)
      .split(/\s+/)
      .every((word) => foldName(texts.join(' ')).includes(word))
  const tools = library.tools.filter(
    (tool) =>
      fits(tool.name, ...tool.tags) &&
      (!starred || tool.starred) &&
      (tag === undefined || tool.tags.map(foldName).includes(foldName(tag))),
  )
  const recent = starred || tag ? [] : library.recent.filter((use) => fits(use.name, use.function_name ?? ''))
  const section = (heading: string[], rows: string[][]): string =>
    rows.length > 0 ? table([heading, ...rows]) : ''
  if (tools.length + recent.length === 0) session.terminal.note('No tools.')
  session.terminal.result({ tools, recent }, () =>
    paragraphs(
      section(
        ['TOOL', 'FAVOURITE', 'TAGS'],
        tools.map((tool) => [tool.name, tool.starred ? '★' : '', tool.tags.join(', ')]),
      ),
      section(
        ['RECENT', 'FUNCTION', 'USED'],
        recent.map((use) => [use.name, use.function_name ?? '', localTime(use.used_at)]),
      ),
    ),
  )
}
