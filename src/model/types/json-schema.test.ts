import { expect, test } from 'bun:test'
import Ajv from 'ajv'
import fc from 'fast-check'
import { readSchema } from './read-schema'
import { schemaFromPorts } from './write-schema'

const portsFromSchema = (schema) => readSchema(schema).ports
const float = { kind: 'number', name: 'Float' }
const anything = { kind: 'object' }

function typeOf(schema, rest = {}) {
  return portsFromSchema({ properties: { x: schema }, ...rest })[0].type
}

test('a property gives a port', () => {
  const d = { type: 'number', title: 'D', description: 'Outer', default: 2, examples: [3], minimum: 0 }
  expect(
    portsFromSchema({ properties: { d, mesh: { type: 'string', format: 'binary' } }, required: ['mesh'] }),
  ).toEqual([
    {
      name: 'd',
      type: { ...float, minimum: 0 },
      required: false,
      label: 'D',
      description: 'Outer',
      default: 2,
      examples: [3],
    },
    { name: 'mesh', type: { kind: 'file', extensions: [] }, required: true },
  ])
})

test.each([
  [{ type: ['number', 'null'] }, { ...float, nullable: true }],
  [{ type: ['number', null] }, { ...float, nullable: true }],
  [
    { type: 'number', nullable: true },
    { ...float, nullable: true },
  ],
  [{ anyOf: [{ type: 'number', maximum: 1 }, { type: 'null' }] }, { ...float, maximum: 1, nullable: true }],
  [
    { type: 'number', minimum: 0, exclusiveMinimum: true },
    { ...float, exclusiveMinimum: 0 },
  ],
  [{ allOf: [{ type: 'number', minimum: 2 }, { minimum: 1 }] }, { ...float, minimum: 2 }],
  [{ type: ['integer', 'number'] }, { kind: 'number', name: 'Numeric' }],
  [{ oneOf: [{ const: 'a' }, { enum: ['b'] }] }, { kind: 'literal', members: ['a', 'b'] }],
  [{ anyOf: [{ type: 'number' }, { type: 'string' }] }, anything],
  [
    { type: 'array', items: [{ type: 'number' }], minItems: 1 },
    { kind: 'list', item: anything, minItems: 1 },
  ],
  [
    { type: 'object', additionalProperties: { type: 'number' } },
    { kind: 'dict', item: float },
  ],
  [
    { properties: { a: { type: 'number' } } },
    { kind: 'struct', open: true, fields: [{ name: 'a', type: float, required: false }] },
  ],
  [{ type: 'string', pattern: '(' }, { kind: 'string' }],
  [{ $ref: '#/constructor' }, anything],
  [{ type: 7, minimum: 'x' }, anything],
  [true, anything],
])('reads %j', (schema, type) => {
  expect(typeOf(schema)).toEqual(type)
})

test('follows local references, and ends where they loop or multiply', () => {
  expect(typeOf({ $ref: '#/$defs/a~1b', maximum: 1 }, { $defs: { 'a/b': { type: 'number' } } })).toEqual({
    ...float,
    maximum: 1,
  })
  expect(typeOf({ $ref: '#/properties/x' })).toEqual(anything)
  expect(typeOf({ $ref: '#' }).fields[0].type).toEqual(anything)
  const $defs = Array.from({ length: 40 }, (_, n) => ({
    properties: Object.fromEntries([...'abcdef'].map((name) => [name, { $ref: `#/$defs/${n + 1}` }])),
  }))
  expect(JSON.stringify(typeOf({ $ref: '#/$defs/0' }, { $defs })).length).toBeLessThan(2_000_000)
})

test('any junk gives ports whose schema is a valid one', () => {
  const word = fc.constantFrom(
    'number',
    'array',
    'object',
    'string',
    'null',
    '#',
    '#/properties/x',
    'x',
    true,
    1,
    null,
  )
  const key = fc.constantFrom(
    'type',
    'properties',
    'items',
    'anyOf',
    'allOf',
    '$ref',
    'enum',
    'required',
    'x',
    'minimum',
    'pattern',
    '__proto__',
  )
  const { junk } = fc.letrec((tie) => ({
    junk: fc.oneof(
      { maxDepth: 5 },
      word,
      fc.array(tie('junk'), { maxLength: 3 }),
      fc.dictionary(key, tie('junk'), { maxKeys: 4 }),
    ),
  }))
  const ajv = new Ajv()
  const valid = (x) => ajv.validateSchema(schemaFromPorts(portsFromSchema({ properties: { x } })))
  fc.assert(fc.property(junk, valid), { seed: 1, numRuns: 500 })
})

test('the schema of ports accepts and refuses as they do', () => {
  const ports = [
    {
      name: 'force',
      required: true,
      type: { kind: 'vector', name: 'Force3', item: { ...float, minimum: 0 } },
    },
    { name: 'grade', required: false, type: { kind: 'literal', members: [8.8, 10] } },
  ]
  const accepts = new Ajv().compile(schemaFromPorts(ports))
  const values = [
    { force: [0, 1, 2], grade: 8.8 },
    { force: [0, 1] },
    { force: [0, 1, -2] },
    { force: [0, 1, 2], grade: 9 },
    {},
  ]
  expect(values.map((value) => accepts(value))).toEqual([true, false, false, false, false])
})
