import { describe, expect, test } from 'bun:test'
import {
  along,
  call,
  declare,
  findings,
  gives,
  graph,
  IF,
  input,
  MERGE,
  nest,
  plan,
  takes,
  typed,
} from './graphs.test-support'
import { checkRunInputs } from './run-inputs'

const wired = (from, to, port = 'out') => graph({ a: gives(from), b: takes(to) }, `a.${port} > b.in`)
const fed = (node, to) => graph({ x: node, b: takes(to) }, 'x.value > b.in')

describe('an edge between functions', () => {
  test.each([
    ['Length@mm', 'Length', 12, 0.012],
    ['Length', 'Length@mm', 0.3, 300],
    ['Length@in', 'Float@mm', 0.5, 12.7],
    ['Float@kN', 'Force', 1.1, 1100],
    ['Temperature@°C', 'Temperature', 20, 293.15],
    ['Stress@MPa', 'Stress', 'Infinity', 'Infinity'],
    ['list[list[Length]]@mm', 'list[list[Length]]', [[1, 'NaN'], []], [[0.001, 'NaN'], []]],
    ['dict[str, Force]@kN', 'dict[str, Force]', { constructor: 2 }, { constructor: 2000 }],
    ['{d: Length, n: Integer}@mm', '{n: Integer, d: Length}', { d: 8, n: 4 }, { d: 0.008, n: 4 }],
    [
      'Torsor@kN',
      '{F: Force3, M: Moment3}@N·mm',
      { F: [1, 0, 2], M: [0, 3, 0] },
      { F: [1000, 0, 2000], M: [0, 3000, 0] },
    ],
    ['Force3@kN', 'list[Force]', [1, 2, 3], [1000, 2000, 3000]],
    ['Matrix@mm', 'Matrix@m', [[1, 2]], [[0.001, 0.002]]],
    ['Integer', 'Integer', 2n ** 70n + 1n, 2n ** 70n + 1n],
    ['Integer@m', 'Integer@mm', 9007199254740993n, 9007199254740993000n],
    ['Integer@mm', 'Float@m', 12, 0.012],
  ])('%s to %s converts', (from, to, value, expected) => {
    expect(findings(wired(from, to))).toEqual({})
    expect(along(plan(wired(from, to)), value, 'b.in')).toEqual(expected)
  })

  test.each([
    ['Force', 'Length', 'Force and Length are different physical quantities.'],
    ['Float@kN', 'Length', 'kN cannot be converted to m.'],
    ['Force', 'Float@mm', 'N cannot be converted to mm.'],
    ['Float@rad/s', 'Float@1/s', 'rad/s cannot be converted to 1/s.'],
    ['Vector3@mm', 'Force3', 'mm cannot be converted to N.'],
  ])('%s to %s is refused', (from, to, why) => {
    expect(findings(wired(from, to))).toEqual({ subtyping_violations: [expect.stringContaining(why)] })
  })

  test.each([
    ['Float', 'Length@mm', 'The source has no unit and the target is in mm'],
    ['Force@kN', 'Float', 'The source is in kN and the target has no unit'],
    ['Length@mm', 'Object', 'The source is in mm and the target has no unit'],
    ['Length', 'Length~mm', 'The source is in m and the target has a unit in doubt (perhaps mm)'],
    ['Length~mm', 'Length@mm', 'The source has a unit in doubt (perhaps mm) and the target is in mm'],
    ['Float@dB', 'Float@mm', 'The source has the unknown unit dB and the target is in mm'],
  ])('%s to %s passes untouched, with a warning', (from, to, why) => {
    expect(findings(wired(from, to))).toEqual({
      warnings: [`a.out → b.in: ${why}, so the number passes untouched.`],
    })
    expect(along(plan(wired(from, to)), 12, 'b.in')).toBe(12)
  })

  test('refuses a number that the other unit cannot hold', () => {
    expect(() => along(plan(wired('Integer@mm', 'Integer@m')), 12, 'b.in')).toThrow(
      '12 mm is not a whole number in m',
    )
    expect(() => along(plan(wired('Length', 'Length@µm')), 1e308, 'b.in')).toThrow('beyond the range')
  })

  test('picks fields, also from each item of a list', () => {
    const one = plan(wired('{bolt: {d: Length}}@mm', 'Length', 'out.bolt.d'))
    expect(along(one, { bolt: { d: 12 } }, 'b.in')).toBe(0.012)
    const each = plan(wired('list[Torsor]@kN', 'list[Force3]', 'out.force'))
    expect(along(each, [{ F: [1, 2, 3], M: [0, 0, 0] }], 'b.in')).toEqual([[1000, 2000, 3000]])
    expect(along(plan(wired('{"a.b": Length}@mm', 'Length', 'out.a.b')), { 'a.b': 5 }, 'b.in')).toBe(0.005)
  })

  test('converts into and out of for_each', () => {
    const each = call(declare({ d: 'Length@mm' }, { area: 'Area@mm²' }), { for_each: ['d'] })
    const nodes = { a: gives('list[Length]'), each, b: takes('list[Area]') }
    const planned = plan(graph(nodes, 'a.out > each.d', 'each.area > b.in'))
    expect(along(planned, [0.01, 0.02], 'each.d')).toEqual([10, 20])
    expect(along(planned, [100], 'b.in')).toEqual([1e-4])
  })
})

describe('an input node', () => {
  test.each([
    [input('Length'), 'Length@mm', '12 mm', 12],
    [input('Length'), 'Length@mm', 0.3, 300],
    [input('Length', { unit: 'in' }), 'Length@mm', '0,5', 12.7],
    [input('Frequency'), 'Frequency@rpm', '1000 rpm', 1000],
    [input('Frequency', { default: '1000 rpm' }), 'Frequency@rpm', null, 1000],
    [input('list[{a: Angle}]'), 'list[{a: Angle}]@°', [{ a: '30°' }], [{ a: 30 }]],
    [
      input('Torsor'),
      'Torsor@kN',
      { force: ['1 kN', 500, 0], M: [0, 0, '2 kN·m'] },
      { F: [1, 0.5, 0], M: [0, 0, 2000] },
    ],
    [input('Length', { unit: 'mm' }), 'Float', '1 m', 1000],
    [input('{d: Length}'), 'Object', { d: '12 mm' }, { d: 0.012 }],
    [input('String'), 'String', '12 mm', '12 mm'],
    [input('Length'), 'Length~mm', 12, 12],
    [input('Float', { required: false }), 'Float?', null, undefined],
  ])('%j into %s takes %j', (node, to, given, expected) => {
    const planned = plan(fed(node, to))
    expect(along(planned, typed(planned, given), 'b.in')).toEqual(expected)
  })

  test('is recorded in its own unit', () => {
    expect(checkRunInputs(plan(fed(input('Length'), 'Length@mm')), { x: '12 mm' }).value).toEqual({
      x: 0.012,
    })
  })

  test('takes no unit when it leads to a port in doubt, even by way of an if and a pick', () => {
    const nodes = { x: input('{d: Length, h: Length}'), c: gives('Boolean'), gate: IF, b: takes('Length~mm') }
    const planned = plan(graph(nodes, 'x.value > gate.value', 'c.out > gate.condition', 'gate.then.d > b.in'))
    const { problems } = checkRunInputs(planned, { x: { d: '12 mm', h: '3 mm' } })
    expect(problems).toEqual([{ path: 'x.d', message: expect.stringContaining('Give a bare number') }])
  })

  test('cannot be left blank when a function needs it', () => {
    expect(checkRunInputs(plan(fed(input('Float', { required: false }), 'Float')), {}).missing).toEqual(['x'])
  })
})

describe('if and merge', () => {
  const merged = (a, b, to) =>
    graph(
      { a: gives(a), b: gives(b), m: MERGE, c: takes(to) },
      'a.out > m.a',
      'b.out > m.b',
      'm.value > c.in',
    )

  test('typed text is converted once, by the last edge', () => {
    const nodes = {
      x: input('Angle'),
      c: gives('Boolean'),
      gate: IF,
      o: gives('Angle'),
      m: MERGE,
      b: takes('Angle@°'),
    }
    const edges = ['x.value > gate.value', 'c.out > gate.condition', 'gate.else > m.b', 'o.out > m.a']
    const planned = plan(graph(nodes, ...edges, 'm.value > b.in'))
    expect(along(planned, typed(planned, '30°'), 'gate.value', 'm.b', 'b.in')).toBe(30)
  })

  test('a terminal if gives a number, not text', () => {
    const nodes = { x: input('Length'), c: gives('Boolean'), gate: IF }
    const planned = plan(graph(nodes, 'x.value > gate.value', 'c.out > gate.condition'))
    expect(along(planned, typed(planned, '12 mm'), 'gate.value')).toBe(0.012)
  })

  test('a merge of mm and m converts', () => {
    const planned = plan(merged('list[{d: Length}]@mm', 'list[{d: Length}]', 'list[{d: Length}]@cm'))
    expect(along(planned, [{ d: 20 }], 'm.a', 'c.in')).toEqual([{ d: 2 }])
    expect(along(planned, [{ d: 20 }], 'm.b', 'c.in')).toEqual([{ d: 2000 }])
  })

  test.each([
    ['Force', 'Length', 'Force'],
    ['Float', 'Force', 'Length'],
    ['Force', 'Float', 'Length'],
    ['Float', 'Float@kN', 'Length'],
    ['Float@mm', 'Float@kN', 'Float'],
    ['Integer', 'Float', 'Integer'],
    ['literal[x]', 'literal[y]', 'literal[x]'],
    ['Force3', 'list[Force]', 'Force3'],
    ['String', 'Boolean', 'String'],
  ])('%s merged with %s does not reach %s', (a, b, to) => {
    expect(findings(merged(a, b, to)).subtyping_violations).toHaveLength(1)
  })
})

describe('a nested workflow', () => {
  const outer = (from, inner) => graph({ a: gives(from), inner }, 'a.out > inner.x')
  const unitless = fed(input('Float'), 'Length@mm')

  test('has its inputs and its terminal outputs as ports', () => {
    const nodes = {
      x: input('Length', { unit: 'mm' }),
      f: call(declare({ d: 'Length' }, { s: '{d: Length}@mm' })),
    }
    const inner = nest('ports', graph(nodes, 'x.value > f.d'))
    const planned = plan(
      graph({ a: gives('Length'), inner, b: takes('Length') }, 'a.out > inner.x', 'inner.f.s.d > b.in'),
    )
    expect(along(planned, 0.3, 'inner.x')).toBe(300)
    expect(planned.nodes.at(-1).edges[0]).toMatchObject({ output: 'f.s', pick: ['d'] })
    expect(along(planned, { d: 12 }, 'b.in')).toBe(0.012)
  })

  test('gets typed text as it was typed', () => {
    const inner = fed(input('Frequency'), 'Frequency@rpm')
    const planned = plan(graph({ x: input('Frequency'), inner: nest('speed', inner) }, 'x.value > inner.x'))
    const handed = along(planned, typed(planned, '1000 rpm'), 'inner.x')
    const { constants } = plan(graph({ inner: { ...nest('speed', inner), constants: { x: '1000 rpm' } } }))
      .nodes[0]
    for (const given of [handed, constants.x])
      expect(along(plan(inner), typed(plan(inner), given), 'b.in')).toBe(1000)
  })

  test('lets no Force reach a Length through a unitless input, at any depth', () => {
    const once = nest('once', unitless)
    const twice = nest('twice', graph({ x: input('Float'), once }, 'x.value > once.x'))
    for (const inner of [once, twice]) {
      expect(findings(outer('Force', inner)).subtyping_violations[0]).toContain(
        'uses that number as Length in mm',
      )
      expect(along(plan(outer('Length', inner)), 0.3, 'inner.x')).toBe(300)
    }
    const planned = plan(graph({ x: input('Length'), once }, 'x.value > once.x'))
    expect(along(planned, typed(planned, '1 in'), 'once.x')).toBe(25.4)
  })

  test('refuses a unit for a unitless input that it uses in two', () => {
    const nodes = { x: input('Float'), b: takes('Length@mm'), c: takes('Length') }
    const inner = nest('both', graph(nodes, 'x.value > b.in', 'x.value > c.in'))
    expect(findings(outer('Length', inner)).subtyping_violations[0]).toContain('Length in mm and Length in m')
  })
})
