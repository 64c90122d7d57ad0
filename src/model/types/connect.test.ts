import { expect, test } from 'bun:test'
import { canConnect } from './connect'
import { typeOf } from './parse-type.test-support'

const connect = (edge) => canConnect(...edge.split(' -> ').map((expression) => typeOf(expression)))

// biome-ignore format: a table
test.each([
  'Force -> Force', 'Force -> Float', 'Float -> Force', 'Force -> Numeric', 'Numeric -> Force', 'Integer -> Float',
  'Numeric -> Integer', 'Force3 -> Vector3', 'Vector3 -> Moment3', 'Force3 -> list[Float]', 'Matrix -> list[list[Float]]',
  'list[Integer] -> list[Float]', 'dict[str, Force] -> dict[str, Float]', '{a: Force, b: Integer} -> {b: Float, a: Float}',
  'Torsor -> {F: Force3, M: Moment3}', '{M: Vector3, F: Vector3} -> Torsor', 'File[csv,txt] -> File[TXT]',
  'File -> File[csv]', 'File[csv] -> File', 'literal[a, b] -> String', 'literal[1, 2] -> Integer', 'literal[1, 2.5] -> Float',
  'literal[a] -> literal[b, a]', 'list[Torsor] -> Object', 'Object -> Object', 'list[Force] -> list[Object]',
])('allows %s', (edge) => {
  expect(connect(edge)).toEqual({ allowed: true, reason: expect.stringMatching(/\.$/) })
})

// biome-ignore format: a table
test.each([
  'Force -> Length', 'Pressure -> Stress', 'Moment -> Energy', 'Float -> Integer', 'Force -> Integer', 'Integer -> Force',
  'String -> Integer', 'Boolean -> Integer', 'Force3 -> Moment3', 'list[Force] -> Force3', 'list[Force] -> Force',
  'list[Force] -> dict[str, Force]', 'list[Force] -> list[Length]', '{a: Force, b: Force} -> {a: Force}',
  'File[csv] -> File[txt]', 'File -> Object', 'String -> File', 'Object -> Float', 'String -> literal[a]',
  'literal[a, b] -> literal[a]', 'literal["1"] -> literal[1]', 'literal[1, 2.5] -> Integer', 'literal[a, 1] -> String',
])('refuses %s', (edge) => {
  expect(connect(edge)).toEqual({ allowed: false, reason: expect.stringMatching(/\.$/) })
})

test('the reason names the part that does not fit', () => {
  expect(connect('{d: Length, n: Integer} -> {d: Force, n: Float}').reason).toBe(
    'Field d: Length and Force are different physical quantities.',
  )
  expect(connect('{a: Force} -> {b: Force}').reason).toBe(
    'Structs need the same fields, but the source lacks b, and the target lacks a.',
  )
})
