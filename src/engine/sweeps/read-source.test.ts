import { describe, expect, test } from 'bun:test'
import { BlobReader, BlobWriter, TextReader, TextWriter, ZipReader, ZipWriter } from '@zip.js/zip.js'
import fc from 'fast-check'
import { DEFAULT_LIMITS } from '../../model/limits'
import { RowReader } from '../../model/sweeps/row-reader'
import { checkInputs } from '../../model/values/check-inputs'
import { workbook } from '../../tables/openpyxl.test-support'
import { tableSource } from './read-source'

const number = (name, unit?) => ({ kind: 'number', name, unit })
const port = (name, type) => ({ name, type, required: false })
const inputs = [
  port('d', number('Length', 'mm')),
  port('force', number('Force')),
  port('grade', { kind: 'string' }),
  port('safety_factor', number('Float')),
  port('slope', number('Float', '%')),
  { ...port('cost', number('Float')), widget: { kind: 'number', options: { unit: '£' } } },
  { ...port('ratio', number('Float')), widget: { kind: 'number', options: { unit: '-' } } },
  port('gap_mm', { ...number('Length'), suspectedUnit: 'mm' }),
  port('class', { kind: 'literal', members: ['8.8', '10.9'] }),
  port('bolt', { kind: 'struct', fields: [port('pitch', number('Length'))] }),
  port('loads', { kind: 'list', item: number('Force') }),
]
const signature = { inputs, acceptsUnknownInputs: false }

/** Each row's checked inputs with what it carries, or its error. Throws what would refuse the sweep. */
async function read(content, choices = {}, limits = DEFAULT_LIMITS) {
  const source = await tableSource(new Blob([content]), choices, signature, {}, limits)
  if (source.problems.length > 0) throw new Error(source.problems.map(({ message }) => message).join('\n'))
  const reader = new RowReader(source.columns, inputs, {})
  return (await Array.fromAsync(source.rows())).flat().map((row, index) => {
    const given = reader.inputsOf(row)
    const checked = given.problems.length > 0 ? given : checkInputs(signature, given.inputs, {})
    if (!checked.ok) return reader.explain(row, index, checked.problems)
    const carried = source.columns.flatMap(({ role, name }, at) =>
      role === 'carried' ? [[name, reader.shown(row, at)]] : [],
    )
    return { ...checked.value, ...Object.fromEntries(carried) }
  })
}

test("an input's caption may stand in its header or its cells, and no other may", async () => {
  expect(await read('Cost (£)\n"£1,000.50"\n"-£1,250"\n7 £')).toEqual([
    { cost: 1000.5 },
    { cost: -1250 },
    { cost: 7 },
  ])
  expect(await read('cost\n£\n5')).toEqual([{ cost: 5 }])
  expect(await read('cost\n1\n$5\n1£5\n£')).toEqual([
    { cost: 1 },
    ...Array(3).fill(expect.stringContaining('not a number')),
  ])
  expect(await read('ratio\n-5')).toEqual([{ ratio: -5 }])
  await expect(read('cost,d\n"£1,250",1')).rejects.toThrow('--decimal')
  await expect(read('cost ($)\n5')).rejects.toThrow('cost ($)')
})

const ENCODINGS = {
  plain: (text) => Buffer.from(text),
  marked: (text) => Buffer.from(`\uFEFF${text}`),
  utf16: (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  utf16be: (text) => Buffer.from(text, 'utf16le').swap16(),
  windows: (text) => Buffer.from(text, 'latin1'),
}

test('any table reads the same however it was saved', async () => {
  const note = fc.string({ unit: fc.constantFrom(...'aé,;\t" \n1'), maxLength: 6 })
  const cents = fc.integer({ min: -999_999_999, max: 999_999_999 })
  const saving = fc.record({
    separator: fc.constantFrom(',', ';', '\t'),
    marks: fc.constantFrom(['.', ''], ['.', ','], ['.', "'"], [',', ''], [',', '.'], [',', '\u00a0']),
    end: fc.constantFrom('\n', '\r\n', '\r'),
    encode: fc.constantFrom(...Object.values(ENCODINGS)),
    title: fc.constantFrom([], [['Load cases, 2nd issue; force in kN']], [['force'], []]),
    header: fc.constantFrom('force [kN]', 'FORCE (kN)', ' Force[kN] '),
    gaps: fc.boolean(),
  })
  const property = fc.asyncProperty(
    fc.array(fc.tuple(note, cents), { minLength: 1 }),
    saving,
    async (cases, how) => {
      const spell = (value) => {
        const [whole, fraction] = (value / 100).toFixed(2).split('.')
        return whole.replace(/\B(?=(\d{3})+$)/g, how.marks[1]) + how.marks[0] + fraction
      }
      const field = (text) =>
        text.includes(how.separator) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
      const rows = cases.flatMap(([text, value]) => [
        [text, spell(value)],
        ...(how.gaps ? [[], ['', '']] : []),
      ])
      const lines = [...how.title, ['note', how.header], ...rows].map((row) =>
        row.map(field).join(how.separator),
      )
      expect(await read(how.encode(lines.join(how.end)))).toEqual(
        cases.map(([text, value]) => ({ note: text, force: value * 10 })),
      )
    },
  )
  await fc.assert(property, { seed: 7, numRuns: 200 })
})

test('rows and letters that straddle chunks are whole, and one late byte decides the encoding', async () => {
  const notes = Array.from({ length: 6000 }, (_, row) => `${'é'.repeat(row % 97)}\n${row}`)
  const text = ['d,note', ...notes.map((note, row) => `${row},"${note}"`)].join('\r\n')
  expect(await read(text)).toEqual(notes.map((note, d) => ({ d, note })))
  const late = Buffer.from(`d,note\n${`1,${'x'.repeat(1000)}\n`.repeat(300)}2,Tr\xe4ger \x80`, 'latin1')
  expect((await read(late)).at(-1)).toEqual({ d: 2, note: 'Träger €' })
})

test.each([
  ['d\n12,5\n', { d: 12.5 }],
  ['d;force\n1,250;1\n2,5;1', { d: 1.25, force: 1 }],
  ['d,force\n"1,250",1\n"1,250.5",1', { d: 1250, force: 1 }],
  ['d;force\n1.250;1\n2,5;1', { d: 1250, force: 1 }],
  ['d,force\n1.250,1', { d: 1.25, force: 1 }],
  ['d\tforce\n1.250\t0.5', { d: 1.25, force: 0.5 }],
  ['d,force\nm,[kN]\n2,3', { d: 2000, force: 3000 }],
  ['d,force,safety_factor\nm,kN,1\n2,3,4', { d: 2000, force: 3000, safety_factor: 4 }],
  ['d,force\nin m,in kN\n2,3', { d: 2000, force: 3000 }],
  ['loads\nkN\n"[1, 2]"', { loads: [1000, 2000] }],
  ['force [kN],Sizes,\n,d,bolt.pitch\n3,2,1', { force: 3000, d: 2, bolt: { pitch: 1 } }],
  ['All sizes in mm\nd,force\n2,3', { d: 2, force: 3 }],
  ['Cases in 2024 (draft)\nforce\n3', { force: 3 }],
  ['d,force\n1,n/a\n2,3', expect.stringContaining('"n/a" is not a number')],
  ['force,case\n3,N', { force: 3, case: 'N' }],
  ['force,unit\n3,pump 1', { force: 3, unit: 'pump 1' }],
  ['loads\n"[1,000, 2,000]"', expect.stringContaining('a comma between digits')],
  ['d [m],force\n1 in,\n', { d: 25.4 }],
  ['grade;class\n8.80;8,8', { grade: '8.80', class: '8.8' }],
  [
    'Bolt.Pitch (mm),Safety Factor [-],grade (ISO)\n1.5,2,8.8',
    { bolt: { pitch: 0.0015 }, safety_factor: 2, grade: '8.8' },
  ],
  ['loads [kN],d\n"[1, 2 N]",1', { loads: [1000, 2], d: 1 }],
  ['id,d,\n007,1,x', { id: '007', d: 1, 'Column C': 'x' }],
  ['Title\n\nd,force\n\n1,abc', 'Row 5, column "force": force needs a Force, but "abc" is not a number.'],
  ['d,force\n1,2,500', expect.stringContaining('Row 2: it has more cells than the header')],
])('%j', async (text, first) => {
  expect((await read(text))[0]).toEqual(first)
})

test.each([
  [
    'd;force\n1,250;0,5',
    'Row 2, column "d": 1,250 could mean 1.250 or 1250. Say which mark the decimals have, with --decimal',
  ],
  ['d;force\n1.250;2', '--decimal'],
  ['d,force\n1.250,"0,5"', '--decimal'],
  ['d,froce\n1,2', 'Column "froce" names no input, but looks like force.'],
  ['d,force_kN\n1,2', '--map "force_kN=force [kN]"'],
  ['d,pitch\n1,2', 'looks like bolt.pitch'],
  ['d [kg]\n1', 'Column "d [kg]": d needs a Length'],
  ['d,D [m]\n1,2', 'd is given by "d" too'],
  ['d,force\n[M],[KN]\n2,3', 'Column "force": '],
  ['force\nKN\n3', 'Column "force": '],
  ['d,force\nm,10^3 N\n2,3', 'Column "force": '],
  ['m,kN\nd,force\n2,3', 'Column "force" has no unit, so it would be read in N, but row 1 says kN.'],
  [',Sizes [m],\nforce,bolt.pitch,d\n1,2,3', '--map "d=d [m]"'],
  ['All forces in kN\n\nBracket 7\nd,force\n2,3', '--map "force=force [kN]"'],
  ['Sizes in mm, gaps in m\nd\n3', 'row 1 says m.'],
  ['force,Unit\n3,kN', 'row 2 says kN on its right'],
  ['force,\n3,N\n3,kN', 'row 3 says kN on its right'],
  ['a,b\n1,2', 'No column names an input'],
  ['d\n', 'no rows under its header'],
  ['', 'The table is empty.'],
  ['d,note\n1,a\n2,"b\n3,c', 'Row 3 has a quotation mark'],
  ['PK\x03\x04 and no more', 'damaged or cut short'],
])('%j is refused', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message)
})

test('a column of units that agrees with the port is carried', async () => {
  expect(await read('force,Unit\n3,N\n4,N')).toEqual([
    { force: 3, Unit: 'N' },
    { force: 4, Unit: 'N' },
  ])
})

test('a row of units counts under a row of descriptions too', async () => {
  expect(await read('d,force\nDiameter,Axial load\nm,kN\n2,3')).toEqual([
    expect.stringContaining('"Diameter" is not a number'),
    { d: 2000, force: 3000 },
  ])
})

test('options settle what was refused', async () => {
  await expect(read('n,d\na,1\nTotal,1')).rejects.toThrow('Row 3 looks like a row of totals')
  expect(await read('n,d\na,1\nTotal,1', { totals: 'skip' })).toEqual([{ n: 'a', d: 1 }])
  expect(await read('n,d\na,1\nTotal,1', { totals: 'run' })).toHaveLength(2)
  const inNewtons = { columns: [{ header: 'force', input: 'force [N]' }] }
  expect(await read('kN\nforce\n3', inNewtons)).toEqual([{ force: 3 }])
  const carryUnit = { columns: [{ header: 'unit', input: null }] }
  expect(await read('force,unit\n3,N', carryUnit)).toEqual([{ force: 3, unit: 'N' }])
  const cyrillic = Buffer.from('d,note\n1,\xc1\xee\xeb\xf2', 'latin1')
  await expect(read(cyrillic)).rejects.toThrow('--encoding')
  expect(await read(cyrillic, { encoding: 'windows-1251' })).toEqual([{ d: 1, note: 'Болт' }])
  expect(await read('d\n1,250', { decimal: 'comma' })).toEqual([{ d: 1.25 }])
  expect(await read('d\n1,250', { decimal: 'point' })).toEqual([{ d: 1250 }])
  const columns = [
    { header: 'F [kN]', input: 'force' },
    { header: 'grades', input: null },
  ]
  expect(await read('F [kN],grades\n2,a', { columns })).toEqual([{ force: 2000, grades: 'a' }])
  await expect(read('d\n1\n2\n3', {}, { ...DEFAULT_LIMITS, sweepRows: 2 })).rejects.toThrow(
    'TOOLCRIB_MAX_SWEEP_ROWS',
  )
})

describe('workbooks', () => {
  test('cells are read as they show', async () => {
    const content = await workbook(`
sheet.title = "Notes"; sheet.append(["Read me"])
sheet = book.create_sheet("Cases")
for row in [["Load cases"], [], [None, "D [m]", "grade", "slope", "safety_factor", "when"],
    [None, 0.012, 8.8, 0.07, 1.5, datetime.date(2024, 2, 29)], [None, None, "10.9", 3], [],
    [None, "=B4*2"], [None, "#DIV/0!"], [None, datetime.date(2024, 8, 8)]]: sheet.append(row)
sheet["D4"].number_format = sheet["E4"].number_format = "0%"
sheet["B4"].number_format = '0.000 "m"'
sheet.merge_cells("A1:F1"); sheet.merge_cells("B4:B5")`)
    expect(await read(content)).toEqual([
      { d: 12, grade: '8.8', slope: 7, safety_factor: 1.5, when: '2024-02-29' },
      { d: 12, grade: '10.9', slope: 3, when: null },
      expect.stringContaining('Row 7, column "D [m]": d cannot be read: its formula has no stored value'),
      expect.stringContaining('holds the error #DIV/0!'),
      expect.stringContaining('"2024-08-08" is not a number'),
    ])
  })

  test('a unit or a scale in a number format counts', async () => {
    const formats = [
      ['force', 12.5, '0.0 "kN"', { force: 12_500 }],
      ['force', 12.5, '0.0\\ \\k\\N;[Red]\\-0.0\\ \\k\\N;"-"', { force: 12_500 }],
      ['force', 12.5, 'General" kN"', { force: 12_500 }],
      ['force', 12.5, '#,##0.0\\ [$kN]', { force: 12_500 }],
      ['force', 12_345.6, '[$-40C]#,##0.0,"kN"', expect.stringContaining('in another size')],
      ['force', 12_345.6, '#,##0.00_);(#,##0.00)', { force: 12_345.6 }],
      ['force', 12_345.6, '0.00E+00', { force: 12_345.6 }],
      ['force', 12_000, '#,##0,', expect.stringContaining('shows 12000 in another size')],
      ['force', 12_000, '[>=1000]0.0," kN";0" N"', expect.stringContaining('shows 12000 in another size')],
      ['force', 12, '0 "KN"', expect.stringContaining('kN')],
      ['d', 0.5, '"Ø"0.0\\"', { d: 12.7 }],
      ['d', 12, '"M"0', { d: 12 }],
      ['slope', 7, '0"‰"', { slope: 0.7 }],
      ['safety_factor', 7, '0\\%', expect.stringContaining('7 % has a unit')],
      ['safety_factor', 1.5, '0.0"x"', { safety_factor: 1.5 }],
      ['safety_factor', 1.5, '[h]', expect.stringContaining('is not a number')],
      ['cost', 12_000, '"£"0,"k"', { cost: 12_000 }],
      ['gap_mm', 2, '0 "mm"', { gap_mm: 2 }],
      ['gap_mm', 2, '0 "in"', expect.stringContaining('2 in cannot be converted')],
      ['grade', 8.8, '0.0 "mm"', { grade: '8.8' }],
    ]
    const content = await workbook(`
names = ["force", "d", "slope", "safety_factor", "cost", "grade", "gap_mm"]; sheet.append(names)
for line, (name, value, code) in enumerate(${JSON.stringify(formats.map((row) => row.slice(0, 3)))}, 2):
    sheet.cell(line, names.index(name) + 1, value).number_format = code`)
    expect(await read(content)).toEqual(formats.map((row) => row[3]))
  })

  test('merged headings and units count for each of their columns, and hidden rows are cases', async () => {
    const content = await workbook(`
for row in [["force", "Sizes"], [None, "d", "bolt.pitch"], ["kN", "cm"], [3, 2, 1], [4, 5]]: sheet.append(row)
for cells in ["A1:A2", "B1:C1", "B3:C3", "B5:C5"]: sheet.merge_cells(cells)
sheet.row_dimensions[4].hidden = True`)
    expect(await read(content)).toEqual([
      { force: 3000, d: 20, bolt: { pitch: 0.01 } },
      { force: 4000, d: 50, bolt: { pitch: 0.05 } },
    ])
  })

  test("a formula's stored value is used, unless it is the 0 of a writer that calculates nothing", async () => {
    const made = await workbook('sheet.append(["d"]); sheet.append(["=3*4"])')
    // Nor does openpyxl, so the value is put where Excel would have put it.
    async function storing(value, { asksToCalculate }) {
      const zip = new ZipWriter(new BlobWriter(), { useWebWorkers: false })
      for (const entry of await new ZipReader(new BlobReader(made), { useWebWorkers: false }).getEntries()) {
        const xml = (await entry.getData(new TextWriter()))
          .replace(/<\/f><v ?(?:\/>|><\/v>)/, `</f><v>${value}</v>`)
          .replace('fullCalcOnLoad="1"', asksToCalculate ? '$&' : '')
        await zip.add(entry.filename, new TextReader(xml))
      }
      return read(await zip.close())
    }
    expect(await storing(12, { asksToCalculate: true })).toEqual([{ d: 12 }])
    expect(await storing(0, { asksToCalculate: false })).toEqual([{ d: 0 }])
    expect(await storing(0, { asksToCalculate: true })).toEqual([expect.stringContaining('no stored value')])
  })

  test('of two sheets that fit, one must be chosen', async () => {
    const content = await workbook(
      'for d, s in enumerate([sheet, book.create_sheet("Old")]): s.append(["d"]); s.append([d])',
    )
    await expect(read(content)).rejects.toThrow('Choose "Sheet" or "Old" with --sheet.')
    expect(await read(content, { sheet: 'old' })).toEqual([{ d: 1 }])
  })
})
