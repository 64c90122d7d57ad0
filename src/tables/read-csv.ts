import Papa from 'papaparse'
import { describeLimit, type Limits } from '../model/limits'
import { Refusal } from '../model/refusal'
import type { TableRow } from '../model/sweeps/cell'
import { decoded, encodingOf } from './encoding'
import { type FoundHeader, findHeader, hasContent, rowsUnder, type Table, type TableOptions } from './table'

/** The tab comes first and so wins a tie: with one column, `12,5` is a number. */
const SEPARATORS = ['\t', ';', ',', '|']

export async function readCsv(content: Blob, options: TableOptions): Promise<Table> {
  const encoding = options.encoding ?? (await encodingOf(content))
  const { value: sample = '' } = await decoded(content, encoding).next()
  if (sample.includes('\0'))
    throw new Refusal(
      'invalid',
      'The table is not a workbook, nor text in UTF-8, UTF-16 or Windows-1252. Save it as .xlsx or CSV.',
    )
  let best: (FoundHeader & { separator: string }) | undefined
  for (const separator of SEPARATORS) {
    const found = findHeader(numbered(parse(sample, separator, false).data, 0), options)
    if (found && (!best || found.score > best.score)) best = { ...found, separator }
  }
  if (!best) throw new Refusal('invalid', 'The table is empty.')
  const { row: header, above, separator } = best
  return {
    header,
    above,
    rows: () => rowsUnder(header, batches(decoded(content, encoding), separator, options.limits)),
    separator: header.cells.length > 1 ? separator : null,
    sheets: [],
    sheet: null,
  }
}

function parse(text: string, delimiter: string, moreFollows: boolean): Papa.ParseResult<string[]> {
  return new Papa.Parser({ delimiter, newline: '\n' }).parse(text, 0, moreFollows)
}

const numbered = (rows: string[][], before: number): TableRow[] =>
  rows.map((cells, at) => ({ line: before + at + 1, cells })).filter(hasContent)

async function* batches(
  texts: AsyncGenerator<string, undefined>,
  separator: string,
  limits: Limits,
): AsyncGenerator<TableRow[]> {
  let [rest, lines] = ['', 0]
  for (let done = false; !done; ) {
    const next = await texts.next()
    done = next.done === true
    // DOS ended a file with this character, and some exports still do.
    rest = done ? rest.replace('\x1a', '') : rest + next.value
    const { data, errors, meta } = parse(rest, separator, !done)
    const broken = errors.find(({ row = 0 }) => done || row < data.length)
    if (broken) {
      throw new Refusal(
        'invalid',
        `Row ${lines + (broken.row ?? 0) + 1} has a quotation mark that is not closed where its cell ends. Within quotes, write one as "".`,
      )
    }
    yield numbered(data, lines)
    lines += data.length
    rest = rest.slice(meta.cursor)
    if (rest.length > limits.jsonBytes)
      throw new Refusal(
        'too_large',
        `Row ${lines + 1} is longer than ${describeLimit(limits, 'jsonBytes')}. Is a quotation mark left open?`,
      )
  }
}
