import { describe, expect, test } from 'bun:test'
import { DEFAULT_LIMITS } from '../../model/limits'
import type { Refusal } from '../../model/refusal'
import { placeOf } from './book'
import type { CellPort } from './ports'
import { pythonFiles } from './python-package'
import { handMade, planOf, sample } from './workbook.test-support'

const brief = ({ port, area }: CellPort) =>
  [port.name, placeOf(area), port.type, port.unit].filter(Boolean).join(' ')

async function refusalOf(...given: Parameters<typeof planOf>) {
  const outcome = await planOf(...given).catch((error) => error)
  expect(outcome).toBeInstanceOf(Error)
  const { message, problems, extra } = outcome as Refusal
  return { text: problems.length > 0 ? problems.map((it) => it.message).join('\n') : message, extra }
}

describe('ports', () => {
  test.each(['beam', 'bolts', 'loan', 'pipes', 'takeoff'])('of %s', async (name) => {
    const { inputs, outputs } = await planOf(sample(name))
    expect({ inputs: inputs.map(brief), outputs: outputs.map(brief) }).toMatchSnapshot()
  })

  test.each([
    ['Length (m)', '', 'm'],
    ['Module (m)', '', undefined],
    ['Teeth (N)', '', undefined],
    ['Load (N)', '', 'N'],
    ['Thickness (min)', '', undefined],
    ['Ratio (L/h)', '', undefined],
    ['Strength (ft)', '', undefined],
    ['Diameter, mm', '', 'mm'],
    ['Pressure in bar', '', 'bar'],
    ['Stress in bar', '', undefined],
    ['Diameter [mm]', 'in', undefined],
    ['Force [kN]', 'x1000', undefined],
    ['Force [kN]', 'from the load table', 'kN'],
    ['Depth', 'h', undefined],
    ['Running time', 'h', 'h'],
    ['Rise', '°C', undefined],
    ['Weight', 'lb', undefined],
    ['Allowance', 'N/A', undefined],
    ['Stress', 'N/mm2', 'N/mm2'],
    ['Slope', '%', '%'],
  ])('"%s" before the value and "%s" after it give the unit %p', async (A1, C1, unit) => {
    const { inputs } = await planOf(await handMade({ A1, B1: 4, C1, B3: ['B1*2', 8] }))
    expect(inputs.map(({ port }) => [port.unit, port.default])).toEqual([[unit, 4]])
  })

  test('a table beside the inputs takes no words from them', async () => {
    const content = await handMade({ F1: 'Moment', A2: 'fy [MPa]', B2: 4, F2: ['B2*2', 8] })
    expect((await planOf(content)).outputs.map(brief)).toEqual(['moment S!F2 Float'])
  })

  test('the numbers behind a verdict are pointed out', async () => {
    const cells = { A1: 'Load', B1: 4, A2: 'Utilisation', B2: ['B1/8', 0.5], B3: ['B2<1', true] }
    expect((await planOf(await handMade(cells))).notes).toEqual([
      expect.stringContaining('Utilisation (S!B2)'),
    ])
  })

  test('a bare address is taken from the only sheet that has a formula there', async () => {
    const { outputs } = await planOf(sample('bolts'), { outputs: ['B13'] })
    expect(outputs.map(({ area }) => placeOf(area))).toEqual(['Joint!B13'])
  })

  test("a row's unit is not carried past its first value, nor to a value that is shown in thousands", async () => {
    const grid = { B1: 'Value', C1: 'Factor', A2: 'Load [kN]', B2: 10, C2: 1.5 }
    const { inputs } = await planOf(await handMade({ ...grid, B4: ['B2*C2', 15] }))
    expect(inputs.map(brief)).toEqual(['load_value S!B2 Force kN', 'load_kn_factor S!C2 Float'])

    const styles = '<s><numFmt numFmtId="164" formatCode="0.0,"/><cellXfs><xf numFmtId="164"/></cellXfs></s>'
    const scaled = await handMade(
      { A1: 'Load [kN]', B1: 12_000, B3: ['B1*2', 24_000] },
      { parts: { 'xl/styles.xml': styles } },
    )
    expect((await planOf(scaled)).inputs.map(brief)).toEqual(['load_kn S!B1 Float'])
  })

  test('a unit that the user of the workbook chooses is not carried', async () => {
    const cells = { A1: 'Length [mm]', B1: 4, C1: 'mm' }
    const { inputs } = await planOf(await handMade({ ...cells, B3: ['B1*IF(C1="mm",1,25.4)', 4] }))
    expect(inputs.map(({ port }) => port.unit)).toEqual([undefined, undefined])
  })

  test('labels that are alike, or words of Python, give distinct names', async () => {
    const labels = ['D', 'd', 'lambda', '2nd', '__proto__', 's', '?']
    const cells = labels.flatMap((label, at) => [
      [`A${at + 1}`, label],
      [`B${at + 1}`, 1],
    ])
    const { inputs } = await planOf(await handMade({ ...Object.fromEntries(cells), B9: ['SUM(B1:B7)', 7] }))
    expect(inputs.map(({ port }) => port.name)).toEqual([
      'd',
      'd_b2',
      'lambda_b3',
      'n_2nd',
      'proto',
      's',
      'b7',
    ])
  })

  test('flags pick cells, names and columns, and only what the outputs need is translated', async () => {
    const options = { inputs: ['Size', 'areas=Bolt data!C2:C6'], outputs: ['Joint!B9'] }
    const { inputs, outputs, steps } = await planOf(sample('bolts'), options)
    expect([...inputs, ...outputs].map(({ port }) => port.name)).toEqual(['size', 'areas', 'stress_area'])
    expect(inputs[1]?.port).toMatchObject({ type: 'list[Float]', default: [20.1, 36.6, 58, 84.3, 157] })
    expect(steps).toHaveLength(1)
  })

  test('a validation that depends on an input is left behind, with a note', async () => {
    const sheet = `<dataValidation type="decimal" operator="lessThan" showErrorMessage="1" sqref="B2"><formula1>$B$1</formula1></dataValidation>`
    const { inputs, notes } = await planOf(
      await handMade({ A1: 'Outer', B1: 9, A2: 'Inner', B2: 5, B3: ['B1-B2', 4] }, { sheet }),
    )
    expect(inputs[1]?.port.widget).toBeUndefined()
    expect(notes).toEqual([expect.stringContaining('The validation of S!B2 is not carried over')])
  })

  test('a schedule that was filled down becomes a loop', async () => {
    const code = pythonFiles(await planOf(sample('loan'))).get('calculation.py') ?? ''
    expect(code).toContain(`
        # Loan!C12, down to C33: =IF(A12<=$B$3,D11*$B$2/12,0)
        loan[f"C{row}"] = IF(loan[f"A{row}"] <= months, loan[f"D{row - 1}"] * annual_rate / 12, 0)`)
    expect(code.split('\n').length).toBeLessThan(75)
  })
})

describe('refusals', () => {
  const base = { A1: 'Load', B1: 2, B2: ['B1*2', 4] as [string, number] }

  test('every unsupported function is named with its cells, at once, and --outputs gets past them', async () => {
    const content = await handMade({
      ...base,
      B3: ['FOO(B1)+_xlfn._xlws.FILTER(B1:B2,BAR())', 1],
      B4: ['FOO(1)+TODAY()', 1],
      B5: ['_xlfn.WEBSERVICE(A1)&OFFSET(B1,1,0)', 1],
      B6: ['[1]Prices!A1', 1],
      B7: ['B8+1', 1],
      B8: ['SUM(B6:B7)', 1],
      B9: ['missing*2', 1],
    })
    expect((await refusalOf(content)).text).toMatchSnapshot()
    expect((await planOf(content, { outputs: ['B2'] })).steps).toHaveLength(1)
  })

  test.each([
    ['SUMPRODUCT(IF(B1:B2>2,1,0))', 'Ctrl+Shift+Enter'],
    ['SUM(Jan:Mar!B1)', 'across several sheets'],
    ['SUM(B1:B2 B2:C2)', 'intersection'],
    ['COUNTIF(D:D,"<>x")', 'blank cells of a whole column'],
    ['LOG(B1,)', 'empty argument'],
    ['SQRT(B1,2)', 'SQRT with 2 arguments'],
    ['above*2', 'The name above moves with the cell'],
    ['loop*2', 'refers to itself'],
    ['SUM(D1:XFD1048576)', 'TOOLCRIB_MAX_WORKBOOK_READS'],
    ['1+', 'cannot be read'],
  ])('=%s', async (formula, words) => {
    const book = '<definedName name="above">S!B2</definedName><definedName name="loop">loop+1</definedName>'
    expect((await refusalOf(await handMade({ ...base, B3: [formula, 1] }, { book }))).text).toContain(words)
  })

  const compound = (stream: string) =>
    new Blob([Buffer.from('d0cf11e0a1b11ae1', 'hex'), Buffer.from(stream, 'utf16le')])

  test.each([
    ['has macros', () => handMade(base, { parts: { 'xl/vbaProject.bin': '' } })],
    ['is encrypted', () => compound('EncryptedPackage')],
    ['old .xls format', () => compound('Workbook')],
    ['is no .xlsx workbook', () => new Blob(['a,b\n1,2'])],
    ['is no .xlsx workbook', () => new Blob([])],
    ['damaged or cut short', async () => (await handMade(base)).slice(0, 300)],
    ['no stored value for S!B2', () => handMade({ ...base, B2: ['B1*2'] })],
    ['has no formulas', () => handMade({ B1: 1 })],
    ['S!B2 holds #DIV/0!', () => handMade({ ...base, B2: ['B1/0', '#DIV/0!'] })],
    ['Set precision as displayed', () => handMade(base, { book: '<calcPr fullPrecision="0"/>' })],
    [
      'from 1904',
      () => handMade({ ...base, B2: ['YEAR(B1)', 1904] }, { book: '<workbookPr date1904="1"/>' }),
    ],
    ['data table', () => handMade({ ...base, B3: ['', 1, 't="dataTable" ref="B3:B4" r1="B1"'] })],
  ])('a file that says "%s"', async (words, make) => {
    expect((await refusalOf(await make())).text).toContain(words)
  })

  test('a limit is named', async () => {
    const limits = { ...DEFAULT_LIMITS, workbookFormulas: 10 }
    expect((await refusalOf(sample('loan'), {}, limits)).text).toContain('TOOLCRIB_MAX_WORKBOOK_FORMULAS')
  })

  test('all bad flags are listed', async () => {
    const options = { inputs: ['B1', 'Joint!B9', 'Nowhere!A1', 'Sizes'], outputs: ['Joint!B1'] }
    expect((await refusalOf(sample('bolts'), options)).text).toMatchSnapshot()
  })

  test('with no labels, the owner is asked for the inputs', async () => {
    const { extra } = await refusalOf(await handMade({ A1: 2, A2: 3, A3: ['A1*A2', 6] }))
    expect(extra.question).toMatchObject({
      option: 'inputs',
      choices: [{ value: 'S!A1' }, { value: 'S!A2' }],
    })
  })
})
