import { expect, test } from 'bun:test'
import { compilePattern } from './pattern'

const ORACLE = `
import json, re, sys
patterns, texts = json.load(sys.stdin)
print(json.dumps([[text for text in texts if re.search(pattern, text)] for pattern in patterns]))
`

// biome-ignore format: a table
const PATTERNS = [
  '^M\\d+$', '\\AM(?P<size>\\d+)\\Z', '(?i)^m10', '^\\w+$', '\\W', '^[\\w-]+$', '^\\w-\\d', '^(?P<a>.)(?P=a)',
  '^S\\-\\d{,3}$', '\\#|\\ ', '^{a}$', 'a]', '^M(?#size)10',
]
const TEXTS = ['M10', 'm10', 'M10 x', 'Prüfung', 'S-355', 'S-3555', 'aa]', '{a}', '1-x', '#', '']

test('matches what Python matches', () => {
  const stdin = Buffer.from(JSON.stringify([PATTERNS, TEXTS]))
  const python = Bun.spawnSync(['python3', '-X', 'utf8', '-c', ORACLE], { stdin })
  const matched = PATTERNS.map((pattern) => TEXTS.filter((text) => compilePattern(pattern).test(text)))
  expect(matched).toEqual(JSON.parse(python.stdout.toString()))
})

test('gives nothing for a pattern that it cannot read', () => {
  expect(compilePattern('(a')).toBeUndefined()
  expect(compilePattern('a++')).toBeUndefined()
})
