import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { changeEnvFile, readEnvFile } from './env-file'

const read = (text: string) => Object.fromEntries(readEnvFile(text).values)

test('reads the spellings in use', () => {
  const text = `# a comment\n\nA=plain value  # why\nexport B = "say \\"hi\\"\\n" # why\nC='$not\\n'\nD=\nE="two\nlines"\nF=a#b\nG="C:\\\\dir"`
  expect(read(text)).toEqual({
    A: 'plain value',
    B: 'say "hi"\n',
    C: '$not\\n',
    D: '',
    E: 'two\nlines',
    F: 'a#b',
    G: 'C:\\dir',
  })
  expect(readEnvFile(text).problems).toEqual([])
})

test('names a bad line without quoting it, and reads the others', () => {
  const { values, problems } = readEnvFile('A="x\ny"\nhunter2\nB="open\nC=3\n')
  expect([...values.keys()]).toEqual(['A', 'C'])
  expect(problems.map(({ path }) => path)).toEqual(['line 3', 'line 4'])
  expect(JSON.stringify(problems)).not.toContain('hunter2')
})

test('a change keeps the other lines', () => {
  expect(changeEnvFile('# mine\nA=1\nB=2', 'A', 'a"\\')).toBe('# mine\nB=2\nA="a\\"\\\\"\n')
  expect(changeEnvFile('A=1\nB=2\nA=3\n', 'A', null)).toBe('B=2\n')
})

test('any value is read back as it was set', () => {
  const value = fc.string({ unit: fc.constantFrom(...'a n"\'\\#=$\n\r\té梁') })
  const property = fc.property(value, value, (first, second) => {
    expect(read(changeEnvFile(changeEnvFile('', 'A', first), 'B', second))).toEqual({ A: first, B: second })
  })
  fc.assert(property, { seed: 3, numRuns: 500 })
})
