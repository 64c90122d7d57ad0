import { describe, expect, test } from 'bun:test'
import { outputsOf, portsOf } from './handler.test-support'

const float = { kind: 'number', name: 'Float' }
const file = { kind: 'file', extensions: [] }

const SOURCE = `
import datetime
from decimal import Decimal
from fractions import Fraction
class Grade(str, enum.Enum): LOW = "8.8"
@dataclass
class Pair: a: float; b: float
class Point(NamedTuple): a: float; b: float
cycle = {"items": []}
cycle["items"].append(cycle)
`
const NUMPY = 'import numpy as np'

/** Checks the values that each expression gives. */
function expectValues(source, types, cases) {
  const results = outputsOf(source, portsOf(types), ...cases.map(([expression]) => expression))
  expect(results).toEqual(cases.map(([, values, files = {}]) => ({ values, files })))
}

function expectResults(source, cases) {
  expectValues(
    source,
    {},
    cases.map(([expression, result]) => [`{"result": ${expression}}`, { result }]),
  )
}

describe('naming the outputs', () => {
  test('a dict or record holds them, and anything else is "result"', () => {
    const both = { a: 1, b: 2 }
    expectValues(SOURCE, {}, [
      ['{"a": 1, "b": 2}', both],
      ['Pair(1, 2)', both],
      ['Point(1, 2)', both],
      ['(1, 2)', { result: [1, 2] }],
      ['None', { result: null }],
    ])
  })

  test('a pydantic model goes by its aliases only where the ports do', () => {
    const source = `
from pydantic import BaseModel, Field, computed_field
class M(BaseModel):
    shear: float = Field(1, serialization_alias="tau")
    @computed_field
    def twice(self) -> float: return 2 * self.shear`
    expectValues(source, {}, [['M()', { shear: 1, twice: 2 }]])
    expectValues(source, { tau: float }, [['M()', { tau: 1, twice: 2 }]])
  })

  test('a bare value is the only declared output, but a dict with another key is not', () => {
    expectValues('', { stress: float, plot: file }, [
      ['1.5', { stress: 1.5 }],
      ['{"stres": 1.5}', { stres: 1.5 }],
    ])
  })

  test('a dict that names no output is the value of the only struct or dict', () => {
    expectValues(SOURCE, { pair: { kind: 'struct', fields: portsOf({ a: float, b: float }) } }, [
      ['{"a": 1, "b": 2}', { pair: { a: 1, b: 2 } }],
      ['Pair(1, 2)', { pair: { a: 1, b: 2 } }],
      ['{"pair": {"a": 1}}', { pair: { a: 1 } }],
      ['{"pear": 1}', { pear: 1 }],
    ])
    expectValues('', { loads: { kind: 'dict', item: float } }, [['{"A": 1}', { loads: { A: 1 } }]])
  })

  test('files are set apart', () => {
    expectValues('', { plot: file }, [
      ['Path("a.png")', {}, { plot: 'a.png' }],
      ['"a.png"', {}, { plot: 'a.png' }],
      ['None', {}],
      ['{"plot": None}', {}],
      ['{"code": Path("handler.py"), "gone": Path("no.txt")}', { gone: 'no.txt' }, { code: 'handler.py' }],
    ])
  })
})

describe('values', () => {
  test('of the standard library', () => {
    expectResults(SOURCE, [
      ['[1.5, float("inf"), -float("inf"), float("nan")]', [1.5, 'Infinity', '-Infinity', 'NaN']],
      ['[1e308, 1e308]', [1e308, 1e308]],
      ['2 ** 70', 2n ** 70n],
      ['[Grade.LOW, Point(1, 2), {3, 1}, range(2)]', ['8.8', { a: 1, b: 2 }, [1, 3], [0, 1]]],
      ['datetime.date(2024, 2, 29)', '2024-02-29'],
      ['{1: 0, 2.5: 0, None: 0, Grade.LOW: 0, (1, 2): 0}', { 1: 0, 2.5: 0, null: 0, 8.8: 0, '1,2': 0 }],
      ['"ü\\0\\udc80"', 'ü\0\ufffd'],
      ['[[1.5]] * 2', [[1.5], [1.5]]],
    ])
  })

  test('finer than a double stay text, unless the port is a number', () => {
    expectResults(SOURCE, [
      ['[Decimal("0.10"), Fraction(1, 4), Decimal("NaN")]', [0.1, 0.25, 'NaN']],
      ['[Decimal("0.12345678901234567890"), Fraction(1, 3)]', ['0.12345678901234567890', '1/3']],
      ['[Decimal("1e400"), Decimal("1e-400")]', ['1E+400', '1E-400']],
    ])
    expectValues(SOURCE, { x: float }, [['Decimal(1) / 3', { x: 1 / 3 }]])
  })

  test('of numpy', () => {
    expectResults(NUMPY, [
      [
        '[np.float64(1.5), np.int64(2 ** 62), np.bool_(True), np.array(2), np.str_("a")]',
        [1.5, 2n ** 62n, true, 2, 'a'],
      ],
      ['np.array([[1, np.nan]])', [[1, 'NaN']]],
      ['[np.float32(0.1), np.float16(65504), np.longdouble(0.5)]', [Math.fround(0.1), 65504, 0.5]],
      ['np.array(["2024-02-29"], dtype="datetime64[ns]")', ['2024-02-29T00:00:00.000000000']],
      ['np.array([(1, 2.5)], dtype=[("n", "i4"), ("x", "f8")])', [{ n: 1, x: 2.5 }]],
    ])
  })

  test('with no JSON form are refused, with their path and the fix', () => {
    const expressions = ['{"a": [1, {"z": 1j}]}', 'object()', 'cycle', '{"a": {1: 0, "1": 0}}', '{"plot": 3}']
    const deep = 'functools.reduce(lambda inner, _: [inner], range(5000), [])'
    expect(outputsOf(SOURCE, portsOf({ plot: file }), ...expressions, deep)).toEqual([
      'TypeError: The output "a[1].z" is of type complex, which has no JSON form. Return its real and imaginary parts, or its magnitude and phase.',
      'TypeError: The output "result" is of type object, which has no JSON form. Return a number, text, list, dict or dataclass in its place.',
      'TypeError: The output "items[0].items" contains itself. Return a copy without the cycle.',
      'TypeError: The output "a" has two keys that both read "1" as text. Rename one.',
      'TypeError: The output "plot" is a file, but the handler gave int. Write it and return its Path.',
      'TypeError: The output "result" is nested too deeply. Return a flatter value.',
    ])
  })
})
