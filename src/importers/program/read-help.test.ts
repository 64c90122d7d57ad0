import { expect, test } from 'bun:test'
import { join } from 'node:path'
import fc from 'fast-check'
import { readHelp } from './read-help'

/** Such as `-l,--load! FLOAT`, where `!` is required and `...` repeated. */
function summary(text: string, words = 1) {
  const { flags, operands, subcommands, ...rest } = readHelp(text, words)
  const marks = ({ required, repeated }) => `${required ? '!' : ''}${repeated ? '...' : ''}`
  return {
    ...rest,
    flags: flags.map((flag) => [flag.names + marks(flag), ...flag.values].join(flag.attached ? '=' : ' ')),
    operands: operands.map((operand) => operand.word + marks(operand)),
    subcommands: subcommands.map(({ value }) => value),
    opposites: flags.flatMap(({ opposite }) => opposite ?? []),
    descriptions: flags.map(({ description }) => description),
  }
}

test("click's own help", () => {
  const script = `
import click
@click.command()
@click.argument("grade")
@click.argument("loads", nargs=-1)
@click.option("-d", "--diameter", type=click.FloatRange(min=0), required=True, help="Nominal diameter.")
@click.option("--thread", type=click.Choice(["coarse", "fine"]))
@click.option("--at", type=(float, float), help="Position. " + "word " * 20)
@click.option("--oiled/--dry", default=True)
def bolt(**given):
    """Preload of a bolt."""
bolt(["--help"], prog_name="bolt")`
  const python = join(import.meta.dir, '../../../.cache/python-tools/bin/python')
  const help = summary(Bun.spawnSync([python, '-c', script]).stdout.toString())
  expect(help).toMatchObject({
    description: 'Preload of a bolt.',
    flags: ['-d,--diameter! FLOAT', '--thread [coarse|fine]', '--at FLOAT FLOAT', '--oiled', '--dry'],
    opposites: ['--dry', '--oiled'],
    operands: ['GRADE!', 'LOADS...'],
    knowsEndOfOptions: true,
  })
  expect(help.descriptions[2]).toBe(`Position.${' word'.repeat(20)}`)
})

test('GNU: several forms, values that may be left out, and words one space from their flag', () => {
  const text = `Usage: ramp [OPTION]... END\r
  or:  ramp [OPTION]... START END\r
Print a ramp.\r
\r
  -s, --step=SIZE            go up by SIZE, unless\r
                               --down is given\r
      --colour[=WHEN]        paint it\r
  -h, --human                round it\r
      --decimal-separator=CH put CH between the parts\r
  \x1b[1m--down\x1b[0m\r
         go down\r
      --help     display this help and exit\r
`
  expect(summary(text)).toMatchObject({
    description: 'Print a ramp.',
    flags: ['-s,--step=SIZE', '--colour', '-h,--human', '--decimal-separator=CH', '--down'],
    descriptions: [
      'go up by SIZE, unless --down is given',
      'paint it',
      'round it',
      'put CH between the parts',
      'go down',
    ],
    operands: ['START', 'END!'],
    knowsEndOfOptions: true,
  })
})

test('BSD: bundles, alternatives and a wrapped line', () => {
  const text = `mesh: illegal option -- -
usage: mesh [-qv] [-a | -b] [-t tri | quad] -n count
            [-o outfile] file ...
       mesh -l`
  expect(summary(text)).toMatchObject({
    description: '',
    flags: ['-q', '-v', '-a', '-b', '-t tri|quad', '-n! count', '-o outfile'],
    operands: ['file!...'],
    knowsEndOfOptions: false,
  })
})

test("Go's flag package, and a subcommand", () => {
  const text = 'Usage of flow:\n  -rate float\n    \tlitres a second\n  -v\tsay more\n'
  expect(summary(text)).toMatchObject({ flags: ['-rate float', '-v'], operands: [] })
  expect(summary('Usage:\n  flow pipe <bore size> [flags]\n', 2).operands).toEqual(['bore size!'])
})

test('a switch has an opposite however the help lists the two', () => {
  const text = 'usage: x\n  --[no-]creep  a\n  --wind  b\n  --no-wind  c\n  --no-snow  d\n  --snow=KIND  e'
  expect(summary(text).opposites).toEqual(['--no-creep', '--no-wind', '--wind'])
})

test('choices are one operand', () => {
  expect(summary('usage: x (up|down) [S235|S355]').operands).toEqual(['{up|down}!', '{S235|S355}'])
})

test('text that is no help is not read as one', () => {
  expect(readHelp('hello\n - one item\n', 1)).toBeNull()
})

test('any text is read without a throw, and gives only flags that start with a dash', () => {
  const pieces = ['usage: x ', '\n', '  ', ' ', '-', '--', 'a', 'FILE', '...', ',', ' / ', ...'[]()<>{}|=\t']
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 60, size: 'max' }), (text) => {
      const names = readHelp(`usage: x ${text}`, 1)?.flags.flatMap((flag) => flag.names) ?? []
      return names.every((name) => /^--?[^\s-]/.test(name))
    }),
    { seed: 1, numRuns: 1000 },
  )
})
