import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { BlobWriter, TextReader, ZipWriter } from '@zip.js/zip.js'
import { temporaryFolder } from '../../../tests/support/folders'
import type { ImportOptions } from '../../model/imports'
import { DEFAULT_LIMITS } from '../../model/limits'
import { addressOf, areaOf, cellsIn, placeOf } from './book'
import { type Plan, planPackage } from './plan'
import { pythonFiles } from './python-package'
import { readBook } from './read-book'

const PYTHON = join(import.meta.dir, '../../../.cache/python-tools/bin/python')
export const SAMPLES = join(import.meta.dir, '../../../tests/workbooks')

export const sample = (name: string) => Bun.file(join(SAMPLES, `${name}.xlsx`))

/** What LibreOffice made of a sample at other inputs. */
export function recalculated(name: string) {
  const lines = readFileSync(join(SAMPLES, `${name}.jsonl`), 'utf8')
    .trim()
    .split('\n')
  return lines.map((line) => JSON.parse(line) as Record<'change' | 'cells', Record<string, unknown>>)
}

export async function planOf(content: Blob, options: ImportOptions = {}, limits = DEFAULT_LIMITS) {
  return planPackage(await readBook(content, limits), options, limits)
}

const DRIVER = `
import json, pathlib, sys, every_cell
results = []
for asked in json.load(sys.stdin):
    pathlib.Path("every_cell.json").write_text(json.dumps(asked))
    try:
        results.append(json.loads(every_cell.every_cell()["cells"]))
    except Exception as error:
        results.append(f"{type(error).__name__}: {error}")
print(json.dumps(results))`

/** Runs the translation once for each change of cells. Gives every formula's value by place, or `{raised}`. */
export async function calculateAt(plan: Plan, changes: Record<string, unknown>[]) {
  const cwd = temporaryFolder()
  const files = pythonFiles(plan).set(
    'every_cell.py',
    readFileSync(join(import.meta.dir, 'every_cell.py'), 'utf8'),
  )
  for (const [path, text] of files) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true })
    writeFileSync(join(cwd, path), text)
  }
  const areas = plan.steps.map(({ formula }) => formula.area)
  const asked = changes.map((change) => ({
    formulas: areas.map((area) => [area.sheet.name, addressOf(area)]),
    inputs: Object.fromEntries(
      plan.inputs.map(({ area, port, stored }) => [port.name, change[placeOf(area)] ?? stored]),
    ),
  }))
  const results: (string | { values: unknown[] }[])[] =
    await Bun.$`${PYTHON} -c ${DRIVER} < ${new Blob([JSON.stringify(asked)])}`.cwd(cwd).json()
  const places = areas.flatMap(cellsIn).map((cell) => placeOf(areaOf(cell)))
  return results.map((result): Record<string, unknown> => {
    if (typeof result === 'string') return { raised: result }
    return Object.fromEntries(result.flatMap(({ values }) => values).map((value, at) => [places[at], value]))
  })
}

const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')

/** A value; a formula with its stored value, and the attributes of its element; or XML. */
type Written =
  string | number | boolean | [formula: string, stored?: string | number | boolean, attributes?: string]

function cellXml(address: string, written: Written) {
  const [formula, value, attributes = ''] = Array.isArray(written) ? written : [null, written]
  const isError = typeof value === 'string' && value.startsWith('#')
  const type = isError ? 'e' : typeof value === 'string' ? 'str' : typeof value === 'boolean' ? 'b' : 'n'
  const f = formula === null ? '' : `<f ${attributes.replace(' dynamic', '')}>${escaped(formula)}</f>`
  const v =
    value === undefined ? '' : `<v>${typeof value === 'boolean' ? Number(value) : escaped(String(value))}</v>`
  return `<c r="${address}" t="${type}"${attributes.includes(' dynamic') ? ' cm="1"' : ''}>${f}${v}</c>`
}

interface More {
  /** XML after the sheets' list, such as defined names. */
  book?: string
  /** XML after the cells. */
  sheet?: string
  parts?: Record<string, string>
}

/** A workbook of one sheet, `S`, as Excel lays it out. For what LibreOffice does not write, or calculates otherwise. */
export async function handMade(cells: Record<string, Written>, { book = '', sheet = '', parts }: More = {}) {
  const rows = [...Map.groupBy(Object.entries(cells), ([address]) => address.replace(/\D+/, ''))].map(
    ([row, own]) => `<row r="${row}">${own.map(([address, it]) => cellXml(address, it)).join('')}</row>`,
  )
  const zip = new ZipWriter(new BlobWriter(), { useWebWorkers: false })
  for (const [path, text] of Object.entries({
    'xl/workbook.xml': `<workbook><sheets><sheet name="S" r:id="rId1"/></sheets>${book}</workbook>`,
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="rId1" Type="x/worksheet" Target="s.xml"/><Relationship Id="rId2" Type="x/styles" Target="styles.xml"/></Relationships>',
    'xl/s.xml': `<worksheet><sheetData>${rows.join('')}</sheetData>${sheet}</worksheet>`,
    ...parts,
  }))
    await zip.add(path, new TextReader(text))
  return zip.close()
}
