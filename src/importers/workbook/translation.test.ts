import { describe, expect, test } from 'bun:test'
import fc from 'fast-check'
import { areaOf, cellsIn, placeOf } from './book'
import { PARAMETERS } from './functions'
import { REQUIREMENT } from './python-package'
import { calculateAt, handMade, planOf, recalculated, SAMPLES, sample } from './workbook.test-support'

// biome-ignore lint/suspicious/noExplicitAny: any value of a cell
function isSame(wanted: any, got: any, noise = 0) {
  // LibreOffice saves its own errors under other codes than Excel's.
  if (wanted?.error) return /^#/.test(got?.error) && (wanted.error === '#N/A') === (got.error === '#N/A')
  if (typeof wanted !== 'number' || typeof got !== 'number') return wanted === got
  return Math.abs(wanted - got) <= 1e-9 * Math.abs(wanted) + noise
}

describe('every formula gives what LibreOffice does, at the stored inputs and at others', () => {
  test.each(['beam', 'bolts', 'loan', 'pipes', 'takeoff', 'functions'])('%s', async (name) => {
    const plan = await planOf(sample(name))
    const cells = plan.steps.flatMap(({ formula }) => cellsIn(formula.area))
    const stored = Object.fromEntries(cells.map((cell) => [placeOf(areaOf(cell)), cell.stored]))
    const cases = [{ change: {}, cells: stored }, ...recalculated(name)]
    const results = await calculateAt(
      plan,
      cases.map(({ change }) => change),
    )
    const differences = cases.flatMap(({ change, cells: answers }, at) =>
      cells.flatMap((cell) => {
        const place = placeOf(areaOf(cell))
        const [wanted, got] = [answers[place], results[at]?.[place] ?? results[at]]
        // A loan's last balance is what is left of rounding.
        return isSame(wanted, got, name === 'loan' ? 1e-8 : 0)
          ? []
          : [{ formula: cell.formula?.text, change, wanted, got }]
      }),
    )
    expect(cells.length).toBeGreaterThan(3)
    expect(differences).toEqual([])
  })

  test('no supported function goes untried, but those that LibreOffice 7.4 lacks', async () => {
    const formulas = await Bun.file(`${SAMPLES}/formulas.txt`).text()
    const tried = new Set(formulas.replaceAll('_xlfn.', '').match(/[A-Z][A-Z\d.]*(?=\()/g))
    expect([...PARAMETERS.keys()].filter((name) => !tried.has(name)).sort()).toEqual(['XLOOKUP', 'XMATCH'])
  })

  test('the manual lists each', async () => {
    const manual = await Bun.file(`${SAMPLES}/../../docs/workbooks.md`).text()
    const words = new Set(manual.split(/[\s`]/))
    expect([...PARAMETERS.keys()].filter((name) => !words.has(name))).toEqual([])
  })

  test('the tests have the IronCalc that packages get', async () => {
    expect(await Bun.file(`${SAMPLES}/../../scripts/python-tools.txt`).text()).toContain(`${REQUIREMENT}\n`)
  })
})

/** The values of formulas in column Z, beside `cells`. */
async function valuesOf(cells: Parameters<typeof handMade>[0], formulas: string[], book?: string) {
  const written = formulas.map((formula, at) => [`Z${at + 21}`, [formula, 0]])
  const total = [`COUNTA(Z21:Z${formulas.length + 20})`, 0]
  const content = await handMade({ ...cells, ...Object.fromEntries(written), Y1: total }, { book })
  const [values = {}] = await calculateAt(await planOf(content, { inputs: ['A1'] }), [{}])
  return formulas.map((_, at) => values[`S!Z${at + 21}`] ?? values)
}

const unsure = (why: string) => ({ error: expect.stringContaining(why) })

test("follows Excel's documented rules where LibreOffice has others, and refuses to guess", async () => {
  const cells = {
    A1: 10,
    A2: true,
    A3: '5',
    A5: 30,
    A6: 20,
    B1: 'a',
    B2: 'b',
    B3: 'c',
    B5: 'e',
    B6: 'f',
    C1: '1,5',
  }
  const expected = {
    'SUM(A1:A4)': 10,
    'SUM(A2,A3)': 0,
    'SUM(TRUE,"5")': 6,
    'SUM(A2+0,A3&"")': 6,
    'AVERAGE(A1:A4)': 10,
    'COUNT(A1:A4)': 1,
    'COUNTIF(A1:A4,"*")': 1,
    'SUMPRODUCT(A1:A3,{1;1;1})': 10,
    'A2+A3': 6,
    'A2&""': 'TRUE',
    'A2=1': false,
    'A2>"z"': true,
    'MATCH(1,A1:A3,0)': { error: '#N/A' },
    'A4^0': { error: '#NUM!' },
    'A4^-1': { error: '#DIV/0!' },
    '(-A1)^0.5': { error: '#NUM!' },
    'A1^400': { error: '#NUM!' },
    '1-2^2': -3,
    '2--3^2': -7,
    '(A1)-1^2': 9,
    'A1 -1^2': 9,
    '50%-1^2': -0.5,
    'A2-1^2+"5"-2^2': 1,
    'SUM( A1 ,\r\n A5 ) * ( 2 )': 80,
    'sum(a1,s!a5)': 40,
    '1-0.9-0.1': 0,
    '1/3&""': '0.333333333333333',
    '10^21&""': '1E+21',
    'S!#REF!+1': { error: '#REF!' },
    '_xlfn.XLOOKUP(20,A1:A6,B1:B6)': 'f',
    '_xlfn.XLOOKUP(25,A1:A6,B1:B6)': { error: '#N/A' },
    '_xlfn.XLOOKUP(25,A1:A6,B1:B6,"none")': 'none',
    '_xlfn.XLOOKUP(25,A1:A6,B1:B6,,-1)': 'f',
    '_xlfn.XLOOKUP(11,A1:A6,B1:B6,,1)': 'f',
    '_xlfn.XLOOKUP(2,{1,2,2},{4,5,6},,0,-1)': 6,
    '_xlfn.XLOOKUP("B*",B1:B6,A1:A6,,2)': true,
    '_xlfn.XMATCH("?",B1:B6)': { error: '#N/A' },
    '_xlfn.LET(_xlpm.a,A1+1,_xlpm.b,_xlpm.a*2,_xlpm.b-_xlpm.a)': 11,
    'IF(A2,1,C1*2)': 1,
    'MATCH(A4,A1:A6,0)': { error: '#N/A' },
    '_xlfn.XLOOKUP(A4,B1:B3,A1:A3,"none")': 'none',
    'MATCH(A4,{0,1},0)': unsure('a blank cell'),
    'IFERROR(C1*2,0)': unsure('language of Excel'),
    'ISERROR(C1*2)': unsure('language of Excel'),
    'IFERROR(VLOOKUP(25,A1:B6,2),0)': unsure('sorted keys'),
    'INDEX(A1:A6,A4)': unsure('a position is 0'),
    'COUNTIF(B1:B7,"<>A")': 6,
    'SUMIF(A1:A6,"<>a")': 60,
    'SUMIFS(A1:A6,C1:C6,"<>omit",B1:B6,"<>e")': 30,
    'SUMIF(B1:B6,">c",A1:A6)': 50,
    'COUNTIF(B1:B6,">=b")': 4,
    '_xlfn.MAXIFS(A1:A6,B1:B6,"<e")': 10,
    'COUNTIF(B1:B6,"<=b")': 2,
    'IFERROR(INDEX(A:A,5000),-1)': 0,
    'INDEX(A:B,1048576,2)&"."': '.',
    'INDEX(A:A,1048577)': { error: '#REF!' },
    'INDEX(A:B,5000,3)': { error: '#REF!' },
    'INDEX(5:5,900)': 0,
    'INDEX(INDEX(A:B,0,1),5000)': 0,
    'INDEX(IF(A2,A:A,B:B),5000)': 0,
    'HLOOKUP("a",A:B,5000,FALSE)': 0,
    'SUM(A5:INDEX(A:A,5000))': 50,
    'SUMPRODUCT(--(A:A=30))': 1,
    'SUMPRODUCT(--(A:A<25),A:A)': 30,
    'SUMPRODUCT(--(A:A<25))': unsure('blank cells of a whole column'),
    'COUNTIF(B:B,IF(A2,"<>a","a"))': unsure('blank cells of a whole column'),
    'TEXT(A1,"0.0E+00")': unsure('only formats such as'),
    'DATEDIF(DATE(2023,1,31),DATE(2023,3,1),"md")': unsure('differ on DATEDIF'),
    'DATEDIF(DATE(2020,2,1),DATE(2023,3,1),"yd")': unsure('differ on DATEDIF'),
    '_xlfn.T.INV(1E-12,1)': unsure('quantile is not exact'),
    'COUNTIF(A1:A6,5)': 1,
    'COUNTIF(A1:A6,"1*")': 0,
    'COUNTIF(B1:B6,"<>?")': 1,
    'MATCH("[~*]?",{"[a]x";"[*]\nx";"[*]\n"},0)': 3,
    'STDEV(A1)': { error: '#DIV/0!' },
    'VAR(A1,"14")': 8,
    'SLOPE({1,2,4},{0.1,0.1,0.1})': { error: '#DIV/0!' },
    'SLOPE({1,2,4},{1,2})': { error: '#N/A' },
  }
  const values = await valuesOf(cells, Object.keys(expected))
  expect(Object.fromEntries(Object.keys(expected).map((formula, at) => [formula, values[at]]))).toEqual(
    expected,
  )
})

test('a shared formula moves its relative references, and a dynamic array spills', async () => {
  const content = await handMade({
    A1: 3,
    B1: ['SUM($A$1,A1)*2', 12, 't="shared" si="0" ref="B1:C2"'],
    C1: ['', 30, 't="shared" si="0"'],
    D1: ['B1:B2+1', 13, 't="array" ref="D1:D2" dynamic'],
    E1: ['SUM(_xlfn.ANCHORARRAY(D1))', 20],
    B2: ['', 6, 't="shared" si="0"'],
    C2: ['', 18, 't="shared" si="0"'],
    D2: 7,
  })
  const [values] = await calculateAt(await planOf(content, { inputs: ['A1'] }), [{ 'S!A1': 5 }])
  expect(values).toEqual({
    'S!B1': 20,
    'S!C1': 50,
    'S!B2': 10,
    'S!C2': 30,
    'S!D1': 21,
    'S!D2': 11,
    'S!E1': 32,
  })
})

test("a sheet's own name wins over the workbook's", async () => {
  const names =
    '<definedName name="k">2</definedName><definedName name="K" localSheetId="0">S!$A$1</definedName>'
  expect(await valuesOf({ A1: 7 }, ['k*3'], names)).toEqual([21])
})

test("users' text stays text in the Python", async () => {
  const text = '"""\n\\N{x} {row} \u2028 raise SystemExit #'
  const formula = `A1&"${text.replaceAll('"', '""')}"&B1`
  expect(await valuesOf({ A1: 1, B1: text }, [formula])).toEqual([`1${text}${text}`])
})

test('any nesting of operators keeps its meaning in Python', async () => {
  const leaf = fc.constantFrom<[string, number]>(['A1', 1.5], ['2', 2], ['-3', -3], ['0.5', 0.5])
  const compute = {
    '+': (a, b) => a + b,
    '-': (a, b) => a - b,
    '*': (a, b) => a * b,
    '/': (a, b) => a / b,
    '^': (a, b) => a ** b,
  } satisfies Record<string, (a: number, b: number) => number>
  const tree = (depth: number): fc.Arbitrary<[string, number]> => {
    if (depth === 0) return leaf
    const part = fc.oneof(leaf, tree(depth - 1))
    const operator = fc.constantFrom(...(Object.keys(compute) as (keyof typeof compute)[]))
    const sign = fc.constantFrom<[string, string, number]>(['', '', 1], ['-', '', -1], ['', '%', 0.01])
    return fc
      .tuple(part, operator, part, sign)
      .map(([a, op, b, [before, after, factor]]): [string, number] => [
        `(${before}(${a[0]}${op}${b[0]})${after})`,
        compute[op](a[1], b[1]) * factor,
      ])
      .filter(([, value]) => Math.abs(value) < 1e6 && Math.abs(value) > 1e-6)
  }
  const cases = fc.sample(tree(4), { seed: 8, numRuns: 300 })
  const values = await valuesOf(
    { A1: 1.5 },
    cases.map(([formula]) => formula),
  )
  expect(cases.filter(([, value], at) => !isSame(value, values[at]))).toEqual([])
})
