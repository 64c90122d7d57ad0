import { describe, expect, test } from 'bun:test'
import { temporaryFolder } from '../../tests/support/folders'
import { DEFAULT_LIMITS } from '../model/limits'
import { editPackage } from './formats'
import { read } from './mecapy/manifest/manifest.test-support'

async function edited(file, text, ...edits) {
  const folder = temporaryFolder({ [file]: text })
  let content = new Uint8Array()
  for (const edit of edits) content = (await editPackage(folder, edit, DEFAULT_LIMITS)).content
  return Buffer.from(content).toString()
}

const rename = (name) => ({ kind: 'rename', name })
const cite = (reference, more = {}) => ({ kind: 'cite', citation: { type: 'paper', reference, ...more } })
const MIGRATE = { kind: 'migrate' }

const FUNCTIONS = `functions:
    f:
        handler: m:f   # it's here
        inputs: { loads: { type: list[Force] }, grade: { type: literal["8.8", "a]"] } }
`
const MECAPY = `# Bolts\nversion: "1"\n${FUNCTIONS}\npackage:\n    name: bolts  # short\n    version: 1.0.0\n# The end\n`
const TOOL = '{\n\t"id":   "beam",\n\t"name": "Beam", "inputs": [ ],\n\t"outputs": []\n}\n'

describe('rename', () => {
  test('changes the name alone, also behind brackets that are no YAML', async () => {
    expect(await edited('mecapy.yml', MECAPY, rename('nuts'))).toBe(
      MECAPY.replace('name: bolts', 'name: nuts'),
    )
    expect(await edited('tool.json', TOOL, rename('girder'))).toBe(TOOL.replace('beam', 'girder'))
    expect(await edited('package.json', '{ "name":"a" }', rename('b'))).toBe('{ "name":"b" }')
  })

  test.each(['no', '1.10', '2026-01-01', 'M12 bolts'])('quotes %p', async (name) => {
    expect(await edited('mecapy.yml', MECAPY, rename(name))).toContain(`name: "${name}"  # short`)
  })

  test('refuses a name that the format would not keep', async () => {
    await expect(edited('package.json', '{"name":"a"}', rename('My_App'))).rejects.toThrow(
      'known as "my-app"',
    )
    await expect(edited('tool.json', TOOL, rename('../x'))).rejects.toThrow('cannot be the new id')
  })
})

describe('cite', () => {
  const [a, b, c] = ['a: #1', 'b', 'c'].map((text) => `{ "type": "paper", "reference": "${text}" }`)
  const three = [cite('a: #1'), cite('b'), cite('c'), cite('b'), cite('a: #1')]

  test('writes the source, then a list, and each only once', async () => {
    const text = await edited('mecapy.yml', MECAPY, ...three)
    expect(text).toBe(MECAPY.replace('# The end', `source: ${a}\ncitations:\n  - ${b}\n  - ${c}\n# The end`))
    expect(read(text).said).toEqual([])
  })

  test('follows the layout of JSON', async () => {
    expect(await edited('tool.json', TOOL, cite('a'))).toBe(
      TOOL.replace('[]\n', '[],\n\t"source": {\n\t\t"type": "paper",\n\t\t"reference": "a"\n\t}\n'),
    )
    const notes = { source: JSON.parse(a), citations: [JSON.parse(b), JSON.parse(c)] }
    expect(JSON.parse(await edited('package.json', '{"name":"a"}', ...three))).toEqual({
      name: 'a',
      toes: notes,
    })
    const manifest = { version: '1', package: { name: 'p', version: '1.0.0' } }
    const text = await edited('mecapy.yml', JSON.stringify(manifest, null, 2), ...three)
    expect(JSON.parse(text)).toEqual({ ...manifest, ...notes })
  })

  test('names every fault', async () => {
    const wrong = cite('https://me:token@example.com/r.git', { type: 'repo', checksum: 'abc' })
    const { problems } = await edited('tool.json', TOOL, wrong).catch((error) => error)
    expect(problems.map(({ path }) => path)).toEqual(['reference', 'commit', 'checksum'])
  })
})

describe('migrate', () => {
  const older = `# Bolts
name: bolts # short
description: |
    Two
    lines
${FUNCTIONS}# In mm!
units: { Length: mm }
version: 2.10
tags:
- a
`
  const meaning = (text) => JSON.stringify(read(text).manifest, (key, value) => (key === 'line' ? 0 : value))

  test('moves the older form into a package block, with its comments and its meaning', async () => {
    const text = await edited('mecapy.yml', older, MIGRATE)
    expect(text).toBe(`# Bolts
version: "1"
package:
    name: bolts # short
    description: |
        Two
        lines
    # In mm!
    units: { Length: mm }
    version: 2.10.0
    tags:
    - a
${FUNCTIONS}`)
    expect(meaning(text)).toBe(meaning(older))
    expect(read(text).said).toEqual([])
    expect(await edited('mecapy.yml', text, MIGRATE)).toBe(text)
  })

  test.each([
    'name: p\nfunctions: { f: { handler: "m:f" } }',
    'version: "1"\r\nname: p\r\nfunctions:\r\n  f:\r\n    handler: m:f\r\n',
    '---\n  functions: { f: { handler: "m:f" } }\n  name: p\n',
    '{"functions": {"f": {"handler": "m:f"}}, "name": "p", "version": 1}',
    'package: { name: p, version: 1.0.0 }\nfunctions: { f: { handler: "m:f" } }\n',
  ])('leaves no warning of %j', async (before) => {
    const { said, manifest } = read(await edited('mecapy.yml', before, MIGRATE))
    expect([said, manifest.metadata.version, manifest.functions.length]).toEqual([[], '1.0.0', 1])
  })

  test("turns a secret's label into its description", async () => {
    const tool = TOOL.replace('"outputs"', '"secrets": [{"key": "K", "label": "Key"}], "outputs"')
    expect(await edited('tool.json', tool, MIGRATE)).toBe(tool.replace('"label"', '"description"'))
  })

  test('refuses to leave units behind', async () => {
    const merged = `usual: &usual { units: { Force: kN } }\n<<: *usual\nname: p\n${FUNCTIONS}`
    await expect(edited('mecapy.yml', merged, MIGRATE)).rejects.toThrow('would not mean the same')
  })

  test('refuses a newer form', async () => {
    await expect(edited('mecapy.yml', MECAPY.replace('"1"', '"2"'), MIGRATE)).rejects.toThrow(
      'Upgrade Toolcrib',
    )
    const newer = TOOL.replace('"name"', '"schema_version": "2.0", "name"')
    await expect(edited('tool.json', newer, MIGRATE)).rejects.toThrow('Upgrade Toolcrib')
  })
})
