import { expect, test } from 'bun:test'
import { portablePattern } from './portable-pattern'

const PATTERNS = [
  String.raw`\AM(?P<size>\d+)x(?P=size)\Z`,
  String.raw`(?i)^m\d{,2}$`,
  String.raw`^\w+$`,
  String.raw`^[\w\-\ ]+$`,
  String.raw`^[\d\#]\-\_(?#note)$`,
  '(?x) ^M \\d+ [ ]? # the size\n $',
  '^{a}]$',
  '^[]a]+$',
  String.raw`(?a)^\w+$`,
]
const TEXTS = ['M10x10', 'M10x12', 'm8', 'M100', 'M10 ', 'Prüfung', 'a-b c', '#-_', '{a}]', ']a', '']

test("a translated pattern matches what Python's does", () => {
  const code =
    'import json,re,sys;p,t=json.load(sys.stdin);print(json.dumps([[x for x in t if re.search(r,x)] for r in p]))'
  const python = Bun.spawnSync(['python3', '-c', code], {
    stdin: Buffer.from(JSON.stringify([PATTERNS, TEXTS])),
  })
  const matches = PATTERNS.map((pattern) =>
    TEXTS.filter((text) => new RegExp(portablePattern(pattern), 'u').test(text)),
  )
  expect(matches).toEqual(JSON.parse(python.stdout.toString()))
})

test('leaves a plain pattern alone, and gives up on what JavaScript lacks', () => {
  expect(portablePattern(String.raw`^M\d{1,2}(x\d\.\d+)?$`)).toBe(String.raw`^M\d{1,2}(x\d\.\d+)?$`)
  expect(['a++', '(a)?(?(1)b|c)', '['].map(portablePattern)).toEqual([null, null, null])
})
