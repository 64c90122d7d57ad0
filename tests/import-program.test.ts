import { afterAll, beforeAll, expect, test } from 'bun:test'
import { chmodSync, existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { deployImported, inputTypes, upload, warningsOf } from './import-wrapping.test-support'
import { temporaryFolder } from './support/folders'
import { call, refusalOf } from './support/packages'
import { startTestServer, type TestServer } from './support/server'

const outside = temporaryFolder()

const BEAM = `#!/usr/bin/env python3
"""Deflection of a cantilever."""
import argparse, json, sys
parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("title", help='shown above the result, as in """a \\\\ b"""')
parser.add_argument("--load", type=float, required=True, help="tip load in N")
parser.add_argument("-n", "--points", type=int, default=10, help="stations (default: %(default)s)")
parser.add_argument("--section", choices=["I", "box"])
parser.add_argument("--from", dest="start", type=float, nargs=2, metavar="NUM")
parser.add_argument("--tags", nargs="+")
parser.add_argument("--note")
parser.add_argument("--cache", action=argparse.BooleanOptionalAction, default=True)
parser.add_argument("-o", "--output", metavar="FILE", help="write a table there")
args = parser.parse_args()
if args.load == 0:
    sys.exit("the load must not be zero")
if args.output:
    open(args.output, "w").write("x,y")
print(json.dumps(vars(args)))
`

const GEARS = `#!/usr/bin/env python3
import argparse
parser = argparse.ArgumentParser()
commands = parser.add_subparsers(dest="command")
commands.add_parser("pitch-diameter", help="of one gear").add_argument("teeth", type=int, help="number of teeth")
commands.add_parser("list", help="the modules")
args = parser.parse_args()
print(args.teeth * 2 if args.command == "pitch-diameter" else "1 2 3")
`

const BSD = `#!/bin/sh
touch ${outside}/ran 2>/dev/null
while getopts qvs: flag; do
  case $flag in
    q|v) printf '%s ' "$flag";;
    s) printf 's=%s ' "$OPTARG";;
    *) echo "usage: shout [-qv] [-s suffix] word [other [last]]" >&2; exit 2;;
  esac
done
shift $((OPTIND - 1))
printf '<%s>' "$@"
`

/** It tells what it was given. Its like read operands by their place, and pass over words that they do not know. */
const BY_HAND = `#!/bin/sh
[ "$1" = --help ] && echo "usage: slab [-v] [factor] load... [span] [OPTION]...
  -v            say more
  -E=MODULUS    of the concrete
  --offset X    from the edge
  -creep        allow for it (default true)" || echo "$@"
`

let server: TestServer

beforeAll(async () => {
  const bin = temporaryFolder({
    beam: BEAM,
    gears: GEARS,
    shout: BSD,
    slab: BY_HAND,
    mute: '#!/bin/sh\necho hello\n',
  })
  for (const name of readdirSync(bin)) chmodSync(join(bin, name), 0o755)
  server = await startTestServer({ env: { PATH: `${bin}:${process.env.PATH}` } })
})

afterAll(() => server.stop())

const importing = (command: string, options = {}) =>
  server.api.post('/imports/from-command', { body: { command: command.split(' '), options } })

async function wrapped(command: string, options = {}) {
  const imported = await importing(command, options)
  expect(warningsOf(imported)).toEqual([expect.stringContaining('has no test cases')])
  return deployImported(server.api, imported)
}

const stdoutOf = async (...asked) => {
  const { result, error } = await call(server.api, ...asked)
  return error ?? result.stdout
}

test('a GNU program: files, standard input, and a file that it writes', async () => {
  const { sort } = await wrapped('sort', { inputs: ['--numeric-sort', 'r', 'output'] })
  expect(inputTypes(sort)).toEqual({
    file: 'File',
    numeric_sort: 'Boolean',
    reverse: 'Boolean',
    output: 'String',
    stdin: 'String',
  })
  const file = await upload(server.api, 'sort/sort', 'file', '-r.txt', '10\n9\n')
  expect(await stdoutOf('sort/sort', { numeric_sort: true }, file)).toBe('9\n10\n')
  expect(await stdoutOf('sort/sort', { reverse: true, stdin: 'a\nb\n' })).toBe('b\na\n')
  const { result } = await call(server.api, 'sort/sort', { output: 'sorted.txt' }, file)
  expect(await (await fetch(server.url + result._artifacts['sorted.txt'].uri)).text()).toBe('10\n9\n')
  expect(await stdoutOf('sort/sort', { output: '/tmp/lost.txt' })).toContain('Give a plain name')
})

test('an argparse program gets each value as it was given, and none as a flag', async () => {
  const { beam } = await wrapped('beam')
  expect(beam.description).toBe('Deflection of a cantilever.')
  expect(inputTypes(beam)).toEqual({
    title: 'String!',
    load: 'Numeric!',
    points: 'Numeric',
    section: 'literal["I", "box"]',
    from_: 'list[Numeric]',
    tags: 'list[String]',
    note: 'String',
    cache: 'Boolean',
    output: 'String',
  })
  const given = { title: '--help', load: -1.5e-7, points: 3, tags: ['a b', '$(id); `x`'], note: '--cache' }
  expect(JSON.parse(await stdoutOf('beam/beam', { ...given, from_: [-1, 2.5] }))).toEqual({
    ...given,
    start: [-1, 2.5],
    section: null,
    cache: true,
    output: null,
  })
  const plain = { title: 't', load: 1 }
  expect(await stdoutOf('beam/beam', { ...plain, cache: false, points: 2n ** 60n + 1n })).toMatch(
    /"points": 1152921504606846977,.*"cache": false/,
  )
  expect(await stdoutOf('beam/beam', { ...plain, tags: ['a', '--cache'] })).toContain('read it as a flag')
  expect(await stdoutOf('beam/beam', { ...plain, from_: [1] })).toContain('--from takes 2 values')
  expect(await stdoutOf('beam/beam', { ...plain, load: 0 })).toEndWith('status 1. the load must not be zero')
  expect(await stdoutOf('beam/beam', { ...plain, points: 1.5 })).toContain("invalid int value: '1.5'")
})

test('a program with only a BSD usage line, which never runs outside the sandbox', async () => {
  const { shout } = await wrapped('shout')
  expect(Object.keys(inputTypes(shout))).toEqual(['word', 'other', 'last', 'q', 'v', 'suffix'])
  expect(await stdoutOf('shout/shout', { word: 'a b', v: true, suffix: '-q' })).toBe('v s=-q <a b>')
  expect(await stdoutOf('shout/shout', { word: 'a', suffix: '' })).toBe('s= <a>')
  expect(await stdoutOf('shout/shout', { word: '-q' })).toContain('word cannot start with a dash')
  expect(await stdoutOf('shout/shout', { word: 'a', last: 'c' })).toContain('last needs other too')
  expect(existsSync(join(outside, 'ran'))).toBe(false)
})

test('a program with a parser of its own gets its words as its help writes them', async () => {
  await wrapped('slab')
  const given = { factor: 2, load: [-3, 4], v: true, modulus: '210', offset: '-5e-3', creep: false }
  expect(await stdoutOf('slab/slab', given)).toBe('-v 2 -3 4 -E=210 --offset -5e-3 -creep=false\n')
  expect(await stdoutOf('slab/slab', { load: [3, 4] })).toContain('load needs factor too')
  expect(await stdoutOf('slab/slab', { load: [3], span: 6 })).toContain('take span for a part of load')
})

test('subcommands are a question, and each answer is a function', async () => {
  const { question } = (await refusalOf(importing('gears'))).detail
  expect(question.choices).toEqual([
    { value: 'pitch-diameter', label: 'of one gear' },
    { value: 'list', label: 'the modules' },
  ])
  await wrapped('gears', { entry: ['list', 'pitch-diameter'] })
  expect(await stdoutOf('gears/pitch_diameter', { teeth: 20 })).toBe('40\n')
})

test.each([
  ['no-such-program', {}, 'no program "no-such-program" on the server\'s PATH'],
  ['./beam', {}, 'is not the name of a program'],
  ['sort -r', {}, '"-r" is not a subcommand'],
  ['mute', {}, 'gave no usage for --help or -h in the sandbox. It said: hello'],
  ['sort', { inputs: ['revers'] }, 'Did you mean "reverse"?'],
])('%s %j is refused', async (command, options, words) => {
  expect((await refusalOf(importing(command, options))).message).toContain(words)
})
