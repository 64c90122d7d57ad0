import { describe, expect, test } from 'bun:test'
import fc from 'fast-check'
import { manifestWith, read } from './manifest.test-support'

const FUNCTIONS = 'functions: { f: { handler: "m:f" } }'

test('reads every field', () => {
  const { manifest, said } = read(
    `version: 1
x-anything: [ignored]
package:
  name: Shaft checks
  version: 1.2.0-rc.1+b5
  description: Shafts
  author: Design office
  license: MIT
  tags: [shaft, 2024, shaft]
  visibility: internal
runtime: { kind: python, version: 3.10, requirements: yes, network: true }
functions:
  torsion:
    handler: lib.shafts:torsion
    description: Shear
    testcases: tests/torsion.json
    reuse: true
    retries: 2
quality:
  coverage: 80
  validation_testcases: { on_deployment: true }
`,
    { paths: ['requirements.txt'] },
  )
  expect(said).toEqual([])
  expect(manifest).toMatchObject({
    metadata: {
      name: 'Shaft checks',
      version: '1.2.0-rc.1+b5',
      description: 'Shafts',
      author: 'Design office',
      license: 'MIT',
      tags: ['shaft', '2024'],
      visibility: 'internal',
    },
    runtime: { kind: 'python', version: '3.10', requirements: true, network: true },
    functions: [
      {
        name: 'torsion',
        description: 'Shear',
        entry: { kind: 'python', handler: 'lib.shafts:torsion' },
        testFiles: [{ path: 'tests/torsion.json' }],
        reuse: true,
        retries: 2,
      },
    ],
    testOnDeployment: true,
    failOnError: false,
  })
})

test('without a runtime block, any Python will do', () => {
  const { manifest, said } = read(`version: "1"\npackage: { name: p, version: 1.0.0 }\n${FUNCTIONS}`)
  expect(said).toEqual([])
  expect(manifest.runtime).toMatchObject({
    kind: 'python',
    version: null,
    requirements: false,
    network: false,
  })
  expect(manifest.metadata.visibility).toBe('private')
})

test('reports all faults at once, on their true lines after a repair', () => {
  const { said } = read(`version: "2"
package:
  name: a/b
  version: 1.2
  licence: MIT
functions:
  f:
    inputs:
      a: { type: dict[str,
        list[Force]] }
      b: { type: Force, required: maybe }
    handler: calc.py:run
    retries: -1
`)
  expect(said).toEqual([
    'mecapy.yml:1: version must be "1" (the package\'s own version goes under "package"), not "2".',
    expect.stringMatching(/^mecapy.yml:3: package.name must be a name .* not "a\/b"/),
    'mecapy.yml:4: package.version must be a version of three numbers, such as 1.2.0, not "1.2".',
    expect.stringMatching(/^mecapy.yml:12: functions.f.handler .* such as "calc:run", not "calc.py:run"/),
    'mecapy.yml:11: functions.f.inputs.b.required must be true or false, not "maybe".',
    'mecapy.yml:13: functions.f.retries must be a whole number from 0, not "-1".',
    'mecapy.yml:5: "licence" is not a key of package, and is ignored. Did you mean "license"?',
  ])
})

test.each([
  ['', 'mecapy.yml:1: The manifest is empty.'],
  ['- a', 'not a list'],
  [
    `version: "1"\npakage: { name: p }\n${FUNCTIONS}`,
    'mecapy.yml:2: The manifest needs a "package" block that is not empty. Is "pakage"',
  ],
  [`version: "1"\npackage: p\n${FUNCTIONS}`, 'package must be a mapping'],
  [`version: "1"\npackage: { name: p }\n${FUNCTIONS}`, 'package.version is missing'],
  ['version: "1"\npackage: { name: p, version: 1.0.0 }\nfunctions: {}', 'mecapy.yml:3: functions is empty'],
  [
    'version: "1"\npackage: { name: p, version: 1.0.0 }\nfunctions:\n  ../f: { handler: "m:f" }',
    'name of a function',
  ],
  [`${manifestWith({})}\n  f: { handler: "m:g" }`, 'mecapy.yml:6: "f" is already given on line 5'],
  [manifestWith({ pkg: 'visibility: secret' }), 'one of private, internal, public'],
  [manifestWith({ runtime: 'kind: node' }), 'one of python, dockerfile, image'],
  [manifestWith({ runtime: 'version: 3.9' }), 'from 3.10 on'],
  [manifestWith({ runtime: 'requirements: true' }), 'no requirements.txt'],
  [manifestWith({ entry: 'description: d' }), 'functions.f.handler is missing'],
  [manifestWith({ entry: 'handler: "m:Class.method"' }), 'top level'],
  [manifestWith({ entry: 'handler: m.f' }), 'such as "m:f"'],
  [manifestWith({ entry: 'entrypoint: [run]' }), 'needs the key handler'],
  [manifestWith({ fn: 'entrypoint: [run]' }), 'both a handler and an entrypoint'],
])('%j is one fault', (text, words) => {
  expect(read(text)).toMatchObject({ failed: true, said: [expect.stringContaining(words)] })
})

test.each(['a@1', '..', '-x', 'a\\b', 'a?b', 'a%20', 'x'.repeat(101)])('%s is no package name', (name) => {
  expect(read(`name: '${name}'\n${FUNCTIONS}`)).toMatchObject({
    failed: true,
    manifest: { metadata: { name: null } },
  })
})

test('secrets belong to the package, wherever they are listed', () => {
  const text = manifestWith({
    pkg: 'secrets: [KEY]',
    fn: 'secrets: [{ key: TOKEN, label: Why, required: true }]',
  })
  expect(read(text).manifest.secrets).toEqual([
    { key: 'KEY', description: '', required: false },
    { key: 'TOKEN', description: 'Why', required: true },
  ])
})

test('units at the top are not dropped without a word', () => {
  expect(read(`${manifestWith({})}\nunits: { Length: mm }`).said).toEqual([
    'mecapy.yml:6: "units" is ignored at the top. Move it under "package".',
  ])
})

describe('the older form', () => {
  test.each([
    ['', null],
    ['version: "1"', null],
    ['version: 2.1.0', '2.1.0'],
    ['version: 1.10', '1.10.0'],
  ])('with %j has the version %p', (line, version) => {
    const { manifest, said, failed } = read(`name: old\nauthor: A\n${line}\n${FUNCTIONS}`)
    expect(failed).toBe(false)
    expect(said[0]).toStartWith('mecapy.yml:1: This is the older form')
    expect(manifest.metadata).toMatchObject({ name: 'old', author: 'A', version })
  })

  test('keeps its JSON Schema', () => {
    const { manifest, failed } = read(manifestWith({ fn: 'inputs_schema: { type: object, required: [a] }' }))
    expect(failed).toBe(false)
    expect(manifest.functions[0].declared.inputsSchema).toEqual({ type: 'object', required: ['a'] })
  })
})

describe('container kinds', () => {
  const paths = ['docker/Dockerfile']
  const entry = 'entrypoint: [run, 1.10, true]'

  test('are read in full', () => {
    const built = read(
      manifestWith({ runtime: 'kind: dockerfile, dockerfile: ./docker/Dockerfile, context: docker/', entry }),
      { paths },
    )
    expect(built.said).toEqual([])
    expect(built.manifest.runtime).toMatchObject({
      kind: 'dockerfile',
      dockerfile: 'docker/Dockerfile',
      context: 'docker',
    })
    expect(built.manifest.functions[0].entry).toMatchObject({
      kind: 'command',
      argv: ['run', '1.10', 'true'],
    })
    const pulled = read(manifestWith({ runtime: 'kind: image, image: "python:3.12-slim"', entry }))
    expect(pulled.manifest.runtime).toMatchObject({ kind: 'image', image: 'python:3.12-slim' })
  })

  test.each([
    ['kind: image', entry, 'runtime.image is missing'],
    ['kind: image, image: --privileged', entry, 'an image reference'],
    ['kind: image, image: a', 'entrypoint: []', 'a list of words'],
    ['kind: image, image: a', 'entrypoint: python run.py', 'a list of words'],
    ['kind: image, image: a', 'handler: "m:f"', 'needs the key entrypoint'],
    ['kind: dockerfile, dockerfile: Missing', entry, 'no file "Missing"'],
    ['kind: dockerfile, dockerfile: ../Dockerfile', entry, 'outside the package'],
    ['kind: dockerfile, dockerfile: docker/Dockerfile, context: ..', entry, 'a folder of the package'],
  ])('{ %s } with { %s } is one fault', (runtime, entry, words) => {
    expect(read(manifestWith({ runtime, entry }), { paths })).toMatchObject({
      failed: true,
      said: [expect.stringContaining(words)],
    })
  })
})

test('any value in any place is read or reported with a line, and never throws', () => {
  const port = ['type', 'unit', 'default', 'required', 'description'].map(
    (key) => `functions.f.inputs.a.${key}`,
  )
  const places = [
    ...[
      'version',
      'package',
      'runtime',
      'functions',
      'quality',
      'quality.validation_testcases',
      'functions.f',
    ],
    ...['name', 'version', 'tags', 'units', 'units.Length', 'resources', 'resources.cpu'].map(
      (key) => `package.${key}`,
    ),
    ...['kind', 'version', 'image', 'dockerfile'].map((key) => `runtime.${key}`),
    ...['handler', 'inputs', 'inputs.a', 'outputs', 'testcases', 'inputs_schema'].map(
      (key) => `functions.f.${key}`,
    ),
    ...port,
  ]
  fc.assert(
    fc.property(fc.constantFrom(...places), fc.jsonValue({ maxDepth: 2 }), (place, value) => {
      const manifest = {
        version: '1',
        package: { name: 'p', version: '1.0.0' },
        functions: { f: { handler: 'm:f', inputs: { a: { type: 'Length' } } } },
      }
      const keys = place.split('.')
      keys.slice(0, -1).reduce((block, key) => (block[key] ??= {}), manifest)[keys.at(-1)] = value
      for (const line of read(JSON.stringify(manifest, null, 1)).said)
        expect(line).toMatch(/^mecapy\.yml:\d+: /)
    }),
    { seed: 4, numRuns: 600 },
  )
})
