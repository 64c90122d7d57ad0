import { Refusal } from '../model/refusal'
import { columnLetters } from '../model/sweeps/cell'
import { pipedStream } from './piped-stream'
import { type Rows, textStream, type WrittenCell } from './written'

/** What Excel opens. */
const MOST = { rows: 1_048_576, columns: 16_384, characters: 32_767 }
const CUT = '… [cut: too long for a cell]'

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
const SCHEMAS = 'http://schemas.openxmlformats.org'
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`
const SHEET = 'xl/worksheets/sheet1.xml'

const override = (path: string, type: string): string =>
  `<Override PartName="/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`

const relationships = (targets: Record<string, string>): string =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${Object.entries(targets)
    .map(
      ([type, target]) => `<Relationship Id="${type}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`,
    )
    .join('')}</Relationships>`

const FONT = '<sz val="11"/><name val="Calibri"/>'

const FIXED_PARTS = {
  '[Content_Types].xml':
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
    `${override('xl/workbook.xml', 'sheet.main')}${override(SHEET, 'worksheet')}${override('xl/styles.xml', 'styles')}</Types>`,
  '_rels/.rels': relationships({ officeDocument: 'xl/workbook.xml' }),
  'xl/_rels/workbook.xml.rels': relationships({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
  'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}"><sheets><sheet name="Results" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
  'xl/styles.xml':
    `<styleSheet ${MAIN}><fonts><font>${FONT}</font><font><b/>${FONT}</font></fonts>` +
    '<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
    '<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs>' +
    '<cellXfs><xf xfId="0"/><xf xfId="0" fontId="1" applyFont="1"/></cellXfs>' +
    '<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
}

/** One sheet, with its header bold and frozen. */
export function writeXlsx(rows: Rows): ReadableStream<Uint8Array> {
  return pipedStream((sink) => pack(rows, sink))
}

async function pack(rows: Rows, sink: WritableStream<Uint8Array>): Promise<void> {
  const { TextReader, ZipWriter } = await import('@zip.js/zip.js')
  // Spreadsheet programs disagree about Zip64.
  const zip = new ZipWriter(sink, { useWebWorkers: false, zip64: false })
  for (const [path, xml] of Object.entries(FIXED_PARTS)) await zip.add(path, new TextReader(XML + xml))
  await zip.add(SHEET, textStream(sheetXml(rows)))
  await zip.close()
}

async function* sheetXml(rows: Rows): AsyncGenerator<string> {
  yield `${XML}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">`
  yield '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
  yield '<sheetFormatPr defaultColWidth="18" defaultRowHeight="15"/><sheetData>'
  let line = 0
  for await (const row of rows) {
    if (++line > MOST.rows || row.length > MOST.columns)
      throw new Refusal('too_large', 'The table has more rows or columns than a sheet holds. Use CSV.')
    const style = line === 1 ? ' s="1"' : ''
    const cells = row.map((cell, at) =>
      cell === null ? '' : `<c r="${columnLetters(at)}${line}"${style}${contentOf(cell)}</c>`,
    )
    yield `<row r="${line}">${cells.join('')}</row>`
  }
  yield '</sheetData></worksheet>'
}

/** A sheet has no infinity, and would round an integer beyond 2^53, so those are text. */
function contentOf(cell: NonNullable<WrittenCell>): string {
  if (typeof cell === 'boolean') return ` t="b"><v>${Number(cell)}</v>`
  if (typeof cell === 'number' && Number.isFinite(cell)) return `><v>${cell}</v>`
  const text = String(cell)
  const fitted = text.length > MOST.characters ? text.slice(0, MOST.characters - CUT.length) + CUT : text
  return ` t="inlineStr"><is><t xml:space="preserve">${escaped(fitted.toWellFormed())}</t></is>`
}

/** What XML cannot hold is spelt `_x0007_`, and so is the start of text that looks like such a spelling. */
function escaped(text: string): string {
  return text
    .replace(/[&<>\r]/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(
      /_(?=x[\da-fA-F]{4}_)|[^\t\n -\uFFFD]/g,
      (mark) => `_x${mark.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
    )
}
