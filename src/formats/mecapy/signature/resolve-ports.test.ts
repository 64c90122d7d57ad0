import { describe, expect, test } from 'bun:test'
import { parseType } from '../../../model/types/parse-type'
import { checkInputs } from '../../../model/values/check-inputs'
import { signatureOf } from '../../../runtimes/python/handler.test-support'
import { resolvePorts } from './resolve-ports'

const FIELD = 'from pydantic import BaseModel, Field\n'

function declare(ports) {
  if (!ports) return null
  return Object.entries(ports).map(([name, port]) => {
    const { type, ...rest } = typeof port === 'string' ? { type: port } : port
    return { name, type: parseType(type).value, required: true, requiredStated: 'required' in rest, ...rest }
  })
}

function resolve(source, { inputs, outputs, inputsSchema = null, outputsSchema = null } = {}) {
  const declared = { inputs: declare(inputs), outputs: declare(outputs), inputsSchema, outputsSchema }
  const resolved = resolvePorts(declared, source === null ? null : signatureOf(source))
  const said = (check) =>
    resolved.findings
      .filter((found) => found.check === check)
      .map(({ status, message }) => `${status}: ${message}`)
  return { ...resolved, said, accepts: (given) => checkInputs(resolved, given, {}).ok }
}

describe('with no inputs block', () => {
  test('the signature gives the ports, and the outputs are only a hint', () => {
    const resolved =
      resolve(`def f(d: float, mesh: Path, note: str | None = None, k=2, top: float = float("inf")) -> float:
    """Args:
        d: Diameter.
    """`)
    expect(resolved.inputs).toEqual([
      { name: 'd', type: { kind: 'number', name: 'Float' }, required: true, description: 'Diameter.' },
      { name: 'mesh', type: { kind: 'file', extensions: [] }, required: true },
      { name: 'note', type: { kind: 'string', nullable: true }, required: false },
      {
        name: 'k',
        type: { kind: 'number', name: 'Numeric' },
        required: false,
        default: 2,
        defaultInCode: true,
      },
      {
        name: 'top',
        type: { kind: 'number', name: 'Float' },
        required: false,
        default: 'Infinity',
        defaultInCode: true,
      },
    ])
    expect(resolved).toMatchObject({
      portsDeclared: false,
      outputsEnforced: false,
      acceptsUnknownInputs: false,
    })
    expect(resolved.outputs.map(({ name }) => name)).toEqual(['result'])
  })

  test('authored schemas give them, and are kept and enforced', () => {
    const inputsSchema = {
      properties: { d: { type: 'number', minimum: 1, default: 5 } },
      additionalProperties: false,
    }
    const outputsSchema = { type: 'number' }
    const resolved = resolve('def f(d, **more): ...', { inputsSchema, outputsSchema })
    expect(resolved).toMatchObject({
      inputsSchema,
      outputsSchema,
      inputsSchemaAuthored: true,
      outputsEnforced: true,
    })
    expect(checkInputs(resolved, {}, {})).toEqual({ ok: true, value: { d: 5 } })
    expect([{ d: 0 }, { e: 1 }].map(resolved.accepts)).toEqual([false, false])
    expect(resolved.said('signature_matches')).toEqual([])
  })

  test('a container takes anything, and has both schemas', () => {
    const empty = { type: 'object', properties: {}, required: [] }
    expect(resolve(null)).toMatchObject({
      acceptsUnknownInputs: true,
      inputsSchema: empty,
      outputsSchema: empty,
    })
  })
})

describe('with declared inputs', () => {
  test('a default in the code makes a port optional, unless the manifest says otherwise', () => {
    const { inputs, inputsSchema, said } = resolve('def f(a: float = 1, b: float = 2, c: float = 3): ...', {
      inputs: {
        a: 'Length',
        b: { type: 'Length', required: true },
        c: { type: 'Length', required: false, default: 4 },
      },
    })
    expect(inputs.map((port) => [port.type.name, port.required, port.default, port.defaultInCode])).toEqual([
      ['Length', false, 1, true],
      ['Length', true, undefined, undefined],
      ['Length', false, 4, undefined],
    ])
    expect(inputsSchema).toMatchObject({ required: ['b'], properties: { c: { type: 'number', default: 4 } } })
    expect(said('signature_matches')).toEqual([
      expect.stringContaining('is 4 in the manifest and 3 in the handler'),
    ])
  })

  test('constraints and choices hold at any depth, after conversion', () => {
    const { accepts, inputs, said } = resolve(
      `${FIELD}class Bolt(BaseModel):
    d: float = Field(le=0.1, description="Diameter", alias="D")
    grade: Literal["8.8", "10.9"] = "8.8"
def f(bolts: Annotated[list[Bolt], Field(min_length=1)], force: list[Annotated[float, Field(ge=0)]]): ...`,
      { inputs: { bolts: 'list[{d: Length, grade: String}]', force: 'Force3' } },
    )
    const force = [0, 0, 1]
    const bolts = [[{ d: '12 mm' }], [{ d: '120 mm' }], [{ d: 0.01, grade: '9' }], []]
    expect(bolts.map((list) => accepts({ bolts: list, force }))).toEqual([true, false, false, false])
    expect(accepts({ bolts: bolts[0], force: [0, 0, -1] })).toBe(false)
    expect(inputs[0].type.item.fields[0].description).toBe('Diameter')
    expect(said('signature_matches')).toEqual([])
  })

  test('a number with choices keeps its type', () => {
    const [port] = resolve('def f(d: Literal[10, 8]): ...', { inputs: { d: 'Length' } }).inputs
    expect(port).toMatchObject({ type: { name: 'Length', minimum: 8, maximum: 10 }, examples: [10, 8] })
  })

  test('the schema is filled in where the signature says nothing', () => {
    const { inputsSchema, said } = resolve('def f(a, **more): ...', { inputs: { a: 'Length', b: 'Integer' } })
    expect(inputsSchema.properties).toEqual({ a: { type: 'number' }, b: { type: 'integer' } })
    expect(said('signature_matches')).toEqual([])
  })

  test('a mismatch fails where no call could work, and else warns', () => {
    const { said } = resolve(
      '@dataclass\nclass B: d: float\ndef f(diameter, b: B, c: B, n: int, s: str, o, g: Literal["a"], spare=1): ...',
      {
        inputs: {
          diametre: 'Length',
          b: '{e: Length}',
          c: 'Float',
          n: 'Length',
          s: 'File',
          o: { type: 'Float', required: false },
          g: 'literal[a, b]',
        },
      },
    )
    expect(said('signature_matches')).toEqual(
      [
        /^fail: The input "diametre" .* Did you mean "diameter"\?/,
        /^fail: "b" declares the field "e"/,
        /^fail: The handler needs "d" in "b"/,
        /^fail: "c" is declared as Float, but the handler expects \{/,
        /^warn: "n" is declared as Length, .* expects an int/,
        /^warn: "s" is declared as File, but the handler expects String/,
        /^warn: The input "o" is optional, but/,
        /^warn: "g" offers "b", but the handler takes only "a"/,
        /^fail: The handler needs "diameter"/,
        /^warn: The parameter "spare" is not among the inputs/,
      ].map((pattern) => expect.stringMatching(pattern)),
    )
  })

  test('declared outputs are compared with the returned class', () => {
    const { said, outputsEnforced } = resolve(
      'class R(TypedDict): stres: float; ok: bool\ndef f() -> R: ...',
      {
        outputs: { stress: 'Stress', ok: 'Float', plot: 'File' },
      },
    )
    expect(outputsEnforced).toBe(true)
    expect(said('signature_matches')).toEqual([
      expect.stringMatching(/^warn: The output "stress" .* Did you mean "stres"\?/),
      expect.stringMatching(/^warn: The output "ok" is declared as Float, but annotated as Boolean/),
    ])
  })
})

describe('the validator', () => {
  test('fails bounds that contradict each other or the default', () => {
    const { said, inputs } =
      resolve(`${FIELD}def f(a: list[Annotated[float, Field(ge=5, le=1)]], b: float = Field(gt=1, le=1),
    c: int = Field(gt=1, lt=2), d: str = Field(min_length=3, max_length=2), e: float = Field(0, gt=0),
    g: float = "auto", fine: int = Field(1, ge=1, le=1)): ...`)
    expect(said('constraints_coherent')).toEqual([
      'fail: No value of "a[]" can be at least 5 and at most 1. Correct a bound.',
      'fail: No value of "b" can be above 1 and at most 1. Correct a bound.',
      'fail: No value of "c" can be a whole number above 1 and below 2. Correct a bound.',
      'fail: No value of "d" can be at least 3 and at most 2 characters long. Correct a bound.',
      expect.stringMatching(/^fail: The default of "e", 0, breaks its own constraints/),
      expect.stringMatching(/^warn: The default of "g", "auto", does not fit its type/),
    ])
    expect(inputs[5]).not.toHaveProperty('default')
  })

  test('warns of unions, tuples and deep nesting, which still run', () => {
    const source =
      'def f(u: float | str, t: tuple[float, float, float], deep: list[list[list[float]]], m: list[list[float]]): ...'
    const { said, accepts } = resolve(source)
    expect(said('types_supported')).toEqual([
      expect.stringMatching(/^warn: "u" is a union/),
      expect.stringMatching(/^warn: "t" is a tuple/),
      expect.stringMatching(/^warn: "deep" is deeply nested/),
    ])
    expect(accepts({ u: 'x', t: [1, 2, 3], deep: [[[1]]], m: [] })).toBe(true)
    expect(
      resolve('def f(t: tuple[float, float, float]): ...', { inputs: { t: 'Force3' } }).said(
        'types_supported',
      ),
    ).toEqual([])
  })

  test('warns of a pattern that is a list of choices, or that cannot be enforced', () => {
    const { said, accepts } =
      resolve(String.raw`${FIELD}def f(a: str = Field("8.8", pattern=r"^(8\.8|10\.9)$"),
    b: str = Field("M8", pattern=r"\AM(?P<d>\d+|x)\Z"), c: str = Field("a", pattern="a++"), d: str = Field("ü", pattern=r"^\w$")): ...`)
    expect(said('constraints_coherent')).toEqual([expect.stringContaining('Write Literal["8.8", "10.9"]')])
    expect(said('types_supported')).toEqual([expect.stringContaining('a++, which JavaScript cannot compile')])
    expect([{ b: 'M10' }, { b: 'X10' }, { c: 'b' }].map(accepts)).toEqual([true, false, true])
  })

  test('warns of a docstring that disagrees, and of missing descriptions', () => {
    const { said } = resolve(`def f(force: float, count: int):
    """Sizes it.

    Args:
        forse (float): The load.
        count (str): How many.
    """`)
    expect(said('documentation')).toEqual([
      'warn: The docstring describes "forse", which is no parameter. Did you mean "force"?',
      'warn: The docstring says that "count" is str, but it is Integer.',
      'warn: The docstring lists the parameters, but leaves out "force".',
      'warn: The input "force" has no description. Add one in the manifest or the docstring.',
    ])
  })
})
