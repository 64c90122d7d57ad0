import { describe, expect, test } from 'bun:test'
import { signatureOf } from './handler.test-support'

const number = { type: 'number' }
const object = (properties, required = Object.keys(properties)) => ({ type: 'object', properties, required })

describe('the schema of the inputs', () => {
  test('follows the table, and adds nothing', () => {
    const { inputsSchema } = signatureOf(`
class Grade(enum.Enum): LOW = "8.8"; HIGH = "10.9"
class Planes(enum.IntEnum): ONE = 1; TWO = 2
def f(n: int, x: float, s: str, b: bool, kind: Literal["a", "b"], xs: list[float], file: Path, planes: Planes,
      table: dict[str, float], maybe: float | None, grade: Grade = Grade.HIGH, note: Optional[str] = None):
    """Args:
        n: Stays out of the schema.
    """`)
    expect(inputsSchema).toEqual(
      object(
        {
          n: { type: 'integer' },
          x: number,
          s: { type: 'string' },
          b: { type: 'boolean' },
          kind: { type: 'string', enum: ['a', 'b'] },
          xs: { type: 'array', items: number },
          file: { type: 'string', format: 'binary' },
          planes: { type: 'integer', enum: [1, 2] },
          table: { type: 'object' },
          maybe: number,
          grade: { type: 'string', enum: ['8.8', '10.9'], default: '10.9' },
          note: { type: 'string', default: null },
        },
        ['n', 'x', 's', 'b', 'kind', 'xs', 'file', 'planes', 'table'],
      ),
    )
  })

  test('holds the constraints of Field and annotated_types, wherever they are written', () => {
    const { inputsSchema } = signatureOf(`
from annotated_types import Interval, Len
from pydantic import Field, PositiveInt, constr
def f(a: Annotated[float, Field(gt=0, le=5, description="A", examples=[1.5], title="No")], b: PositiveInt,
      c: Annotated[list[Annotated[float, Interval(ge=1, lt=2)]], Len(1, 4)], d: constr(pattern="^M", max_length=3),
      e: Annotated[float, Field(default=7, le=float("inf"))], g: float = Field(ge=1), h: float = Field(2.5, lt=3),
      i: list[str] | None = Field(default_factory=list, min_length=2)): ...`)
    expect(inputsSchema).toEqual(
      object(
        {
          a: { type: 'number', exclusiveMinimum: 0, maximum: 5, description: 'A', examples: [1.5] },
          b: { type: 'integer', exclusiveMinimum: 0 },
          c: {
            type: 'array',
            items: { ...number, minimum: 1, exclusiveMaximum: 2 },
            minItems: 1,
            maxItems: 4,
          },
          d: { type: 'string', pattern: '^M', maxLength: 3 },
          e: { type: 'number', default: 7 },
          g: { type: 'number', minimum: 1 },
          h: { type: 'number', exclusiveMaximum: 3, default: 2.5 },
          i: { type: 'array', items: { type: 'string' }, minItems: 2 },
        },
        ['a', 'b', 'c', 'd', 'g'],
      ),
    )
  })

  test.each(['', 'from __future__ import annotations\n'])(
    'opens every kind of record, after %j',
    (future) => {
      const { properties } = signatureOf(`${future}
import pydantic, pydantic.v1, typing_extensions as te
class A(TypedDict): d: float; p: NotRequired[float]
class B(te.TypedDict, total=False): d: te.Required[te.ReadOnly[float]]; p: float
@dataclass
class C:
    d: InitVar[float]
    p: float = field(default_factory=float)
    area: float = field(init=False)
    count: ClassVar[int] = 0
class D(pydantic.BaseModel):
    diameter: float = pydantic.Field(alias="d")
    p: float | None
class E(pydantic.v1.BaseModel): d: float; p: float = pydantic.v1.Field(default_factory=float)
class G(NamedTuple): d: float; p: float | None
def f(a: A, b: B, c: C, d: D, e: E, g: G): ...`).inputsSchema
      expect(Object.values(properties)).toEqual(Array(6).fill(object({ d: number, p: number }, ['d'])))
    },
  )

  test('looks through NewType and aliases, and stops at recursion', () => {
    const { inputsSchema, looseInputs } = signatureOf(`
from typing_extensions import TypeAliasType
T = TypeVar("T")
Metres = NewType("Metres", float)
Many = TypeAliasType("Many", list[T], type_params=(T,))
Nest = list["Nest"]
@dataclass
class Node: children: "list[Node]"
def f(a: Metres, b: Many[Metres], c: Node, d: Nest): ...`)
    expect(inputsSchema.properties).toMatchObject({
      a: number,
      b: { type: 'array', items: number },
      c: object({ children: { type: 'array', items: { type: 'object' } } }),
      d: { type: 'array' },
    })
    expect(looseInputs.map(({ path }) => path)).toEqual(['c.children[]', 'd[][]'])
  })

  test('stays small when records share records', () => {
    const levels = Array.from(
      { length: 30 },
      (_, n) => `class L${n + 1}(TypedDict): a: L${n}; b: L${n}; c: L${n}`,
    )
    const { inputsSchema } = signatureOf(`L0 = float\n${levels.join('\n')}\ndef f(x: L30): ...`)
    expect(JSON.stringify(inputsSchema).length).toBeLessThan(500_000)
  })

  test('is loose only for the annotation that cannot be resolved', () => {
    const { inputsSchema, looseInputs } = signatureOf(`from __future__ import annotations
if TYPE_CHECKING:
    from steel import Section
def f(x: float, section: Section, other: Section | None): ...`)
    expect(inputsSchema).toEqual(object({ x: number, section: {}, other: {} }, ['x', 'section']))
    expect(looseInputs[0].reason).toContain('Section, which does not exist at run time')
  })

  test('types a bare parameter by its default, and leaves out defaults that JSON cannot hold', () => {
    const { inputsSchema } = signatureOf(
      'def f(a, b=2, c=True, d="x", e=object(), g: float = float("inf"), h=iter([1])): ...',
    )
    expect(inputsSchema.properties).toEqual({
      a: {},
      b: { type: 'number', default: 2 },
      c: { type: 'boolean', default: true },
      d: { type: 'string', default: 'x' },
      e: {},
      g: number,
      h: {},
    })
  })
})

describe('the function behind a handler', () => {
  const inner = 'def g(x: "Length"):\n    "Does it."\nLength = float\n'
  const bare =
    'def bare(fn):\n    def wrapper(*args, **kwargs): return fn(*args, **kwargs)\n    return wrapper\n'
  test.each([
    ['wraps', `${inner}@functools.wraps(g)\ndef f(*args, **kwargs): ...`],
    ['two decorators without wraps', `${bare}@bare\n@bare\ndef f(x: float):\n    "Does it."`],
    ['a cache', `${inner}f = functools.lru_cache(g)`],
    ['a partial', 'def g(k: int, x: float):\n    "Does it."\nf = functools.partial(g, 2)'],
    ['an object', 'class C:\n    def __call__(self, x: "float"):\n        "Does it."\nf = C()'],
    ['a method', 'class C:\n    def run(self, x: float):\n        "Does it."\nf = C().run'],
    ['async', 'async def f(x: float, /, *rest):\n    "Does it."'],
    ['Unpack', 'class K(TypedDict): x: float\ndef f(**given: Unpack[K]):\n    "Does it."'],
  ])('is found through %s', (_, source) => {
    const expected = { inputsSchema: object({ x: number }), takesKwargs: false, summary: 'Does it.' }
    expect(signatureOf(source)).toMatchObject(expected)
  })

  test('is the handler itself when it merely uses a helper', () => {
    const source =
      'def make(helper):\n    def f(**kw): return helper(kw)\n    return f\nf = make(lambda data: 1)'
    const { inputsSchema, takesKwargs } = signatureOf(source)
    expect([inputsSchema, takesKwargs]).toEqual([object({}), true])
  })
})

test.each([
  ['R', { stress: number, ok: { type: 'boolean' } }],
  ['float', { result: number }],
  ['dict[str, float]', {}],
  ['None', {}],
])('the outputs of "-> %s"', (annotation, properties) => {
  const source = `class R(TypedDict): stress: float; ok: bool\ndef f() -> ${annotation}: ...`
  expect(signatureOf(source).outputsSchema).toEqual(object(properties))
})

test.each([
  [
    'NumPy',
    'Parameters\n----------\nd : float\n    Outer\n    diameter: in mm.\n**rest\n    More.\n\nNotes\n-----\nx : y',
  ],
  [
    'Google',
    'Args:\n    d (float): Outer\n        diameter: in mm.\n    **rest: More.\n\nRaises:\n    ValueError: No.',
  ],
  ['Sphinx', ':param float d: Outer\n    diameter: in mm.\n:raises ValueError: No.'],
])('reads a %s docstring', (_, body) => {
  const indented = body.replaceAll('\n', '\n    ')
  const signature = signatureOf(`def f(d, **rest):\n    """Sizes a\n    shaft.\n\n    ${indented}\n    """`)
  expect(signature.summary).toBe('Sizes a shaft.')
  expect(signature.documentedInputs).toEqual([
    { name: 'd', type: 'float', description: 'Outer diameter: in mm.' },
  ])
})
