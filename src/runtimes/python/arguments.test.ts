import { expect, test } from 'bun:test'
import { callWith, portsOf } from './handler.test-support'

const float = { kind: 'number', name: 'Length' }
const integer = { kind: 'number', name: 'Integer' }
const list = (item) => ({ kind: 'list', item })
const struct = (types) => ({ kind: 'struct', fields: portsOf(types) })

test('the port makes a number a float or an int, at any depth', () => {
  const ports = portsOf({
    a: struct({ d: float, n: integer, rows: { kind: 'matrix', item: float } }),
    b: { kind: 'dict', item: list(float) },
    c: { kind: 'number', name: 'Numeric' },
  })
  const inputs = { a: { d: 12, n: 3, rows: [[1, 2]] }, b: { x: [1, 2.5] }, c: 4 }
  expect(callWith('def f(**given): return given', ports, inputs)).toEqual([
    "{'a': {'d': 12.0, 'n': 3, 'rows': [[1.0, 2.0]]}, 'b': {'x': [1.0, 2.5]}, 'c': 4}",
  ])
})

test('without a port the annotation decides, and never cuts a float short', () => {
  const source = 'def f(x: list[float], n: int, k=1, **more: float): return x, n, k, more'
  expect(callWith(source, [], { x: [1], n: 2.5, k: 2, m: 1 }, { x: [], n: 2n ** 70n, k: 2.5 })).toEqual([
    "([1.0], 2.5, 2, {'m': 1.0})",
    '([], 1180591620717411303424, 2.5, {})',
  ])
})

test('the words for numbers that are not finite are numbers only where a number belongs', () => {
  const source = 'def f(a, b: str, c, d: list[float], e: str | float): return a, b, c, d, e'
  const inputs = { a: '-Infinity', b: 'NaN', c: 'NaN', d: ['NaN'], e: 'NaN' }
  expect(callWith(source, portsOf({ a: float }), inputs)).toEqual(["(-inf, 'NaN', 'NaN', [nan], 'NaN')"])
})

test('builds what is annotated', () => {
  const source = `
import datetime, decimal
class Grade(enum.Enum): LOW = "8.8"; STEEL = (210, 0.3)
class Point(NamedTuple): x: float; y: float
@dataclass
class Node: at: Point; children: "list[Node]" = field(default_factory=list)
def f(g: list[Grade], n: Node, t: tuple[float, str], s: set[int], k: dict[int, float], m: decimal.Decimal,
      when: datetime.datetime):
    return [x.name for x in g], n, t, s, k, m, str(when)`
  const inputs = {
    g: ['8.8', 8.8, 'STEEL'],
    n: { at: { x: 1, y: 2 }, children: [{ at: [3, 4] }] },
    t: [1, 'a'],
    s: [2, 2],
    k: { 7: 1 },
    m: 0.1,
    when: '2024-02-29T12:00:00Z',
  }
  expect(callWith(source, [], inputs, { ...inputs, g: ['9.9'] }, { ...inputs, when: 'noon' })).toEqual([
    "(['LOW', 'LOW', 'STEEL'], Node(at=Point(x=1.0, y=2.0), children=[Node(at=Point(x=3.0, y=4.0), children=[])]), " +
      "(1.0, 'a'), {2}, {7: 1.0}, Decimal('0.1'), '2024-02-29 12:00:00+00:00')",
    `ValueError: The input "g" is not valid: '9.9' is not one of '8.8', 'STEEL'.`,
    `ValueError: The input "when" is not valid: Invalid isoformat string: 'noon'`,
  ])
})

test('builds a pydantic model by alias or by name, and its validators see plain data', () => {
  const source = `
from pydantic import BaseModel, Field, field_validator
class Thread(BaseModel): pitch: float = Field(alias="p")
class Bolt(BaseModel):
    thread: Thread
    note: str | None
    @field_validator("thread", mode="before")
    @classmethod
    def plain(cls, value): return {**value}
def f(bolt: Bolt): return bolt`
  const calls = [{ p: 1 }, { pitch: 1 }, { p: 'x' }].map((thread) => ({ bolt: { thread } }))
  const [byAlias, byName, wrong] = callWith(source, [], ...calls)
  expect([byAlias, byName]).toEqual(Array(2).fill('Bolt(thread=Thread(pitch=1.0), note=None)'))
  expect(wrong).toStartWith('ValidationError: 1 validation error for Bolt\nthread.p')
})

test('fills in what is left out, freshly each time', () => {
  const source = `
from pydantic import Field
def f(a: float | None, b=5, c=6, /, d: float = Field(2.5, gt=0), e: list = Field([]), g: list = Field(default_factory=list)):
    e.append(1); g.append(1)
    return a, b, c, d, e, g`
  expect(callWith(source, [], {}, { c: 7 })).toEqual([
    '(None, 5, 6, 2.5, [1], [1])',
    '(None, 5, 7, 2.5, [1], [1])',
  ])
})

test('an array is of floats unless integers are asked for, and no value is changed to fit', () => {
  const source = `
import numpy as np
from numpy.typing import NDArray
def f(a: np.ndarray, b: NDArray[np.int32]): return [(x.tolist(), x.dtype.name) for x in (a, b)]`
  expect(callWith(source, [], { a: [[1, 2]], b: [1] }, { a: ['Infinity'], b: [2.5] })).toEqual([
    "[([[1.0, 2.0]], 'float64'), ([1], 'int32')]",
    "[([inf], 'float64'), ([2.5], 'float64')]",
  ])
})

test('a union takes the member that fits', () => {
  const source = `
@dataclass
class Round: kind: Literal["round"]; size: float
@dataclass
class Square: kind: Literal["square"]; size: float
def f(x: Round | Square | float | list[float]): return x`
  expect(callWith(source, [], { x: { kind: 'square', size: 2 } }, { x: 2 }, { x: [2] })).toEqual([
    "Square(kind='square', size=2.0)",
    '2.0',
    '[2.0]',
  ])
})

test('a number with choices stays a float, and one between them is refused', () => {
  expect(callWith('def f(d: Literal[8, 10]): return d', portsOf({ d: float }), { d: 8 }, { d: 9 })).toEqual([
    '8.0',
    'ValueError: The input "d" is not valid: 9 is not one of 8, 10.',
  ])
})

test('a wrapper that takes no keywords is called by position', () => {
  const source = 'def g(a: float, b: float): return a - b\n@functools.wraps(g)\ndef f(*args): return g(*args)'
  expect(callWith(source, [], { b: 1, a: 3 })).toEqual(['2.0'])
})
