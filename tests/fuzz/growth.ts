// Prints a line for each input whose time outgrows its size. It is timed, so only `npm run bench -- fuzz` runs it.
import { PARSERS, type Parser } from './parsers'
import { readOrRefuse, TOKENS } from './spoil'

const RUNS = [
  ...TOKENS,
  '1..',
  '1:',
  'a=',
  'a: ',
  'a\n',
  'A="\n',
  '"a',
  '\\"',
  'a/',
  ' #',
  '<a>',
  '&& ',
  '$(',
]
const SMALL = 12_000
const FACTOR = 4
/** Less is noise. */
const NOTICED_MS = 15
/** Linear time gives 4, and quadratic 16. */
const MOST_GROWTH = 10
/** For each run. The shorter a sample, the more places it is tried at. */
const CHARACTERS_TRIED = 400
const MOST_REPORTED = 3

async function cpuMs(parser: Parser, text: string): Promise<number> {
  const before = process.cpuUsage()
  // Crashes are the properties' to report.
  await readOrRefuse(parser, text).catch(() => {})
  const { user, system } = process.cpuUsage(before)
  return (user + system) / 1000
}

async function outgrows(parser: Parser, textOf: (size: number) => string, size: number): Promise<boolean> {
  let [small, large] = [Infinity, Infinity]
  // Compiling and collecting garbage add to single times, so only the best of three counts.
  for (let round = 0; round < 3; round++) {
    small = Math.min(small, await cpuMs(parser, textOf(size)))
    if (small < NOTICED_MS) return false
    large = Math.min(large, await cpuMs(parser, textOf(size * FACTOR)))
    if (large < small * MOST_GROWTH) return false
  }
  return true
}

/** A long run of one token within a sample, and at the end of a sample that is cut short. */
function* trials({ samples }: Parser) {
  let turn = 0
  for (const sample of samples) {
    const places = Math.min(sample.length + 1, Math.ceil(CHARACTERS_TRIED / sample.length))
    for (const run of RUNS) {
      for (let place = 0; place < places; place++) {
        const at = (turn++ * 7919) % (sample.length + 1)
        for (const after of [sample.slice(at), `${sample.slice(at)}!`, '!'])
          yield { before: sample.slice(0, at), run, after }
      }
    }
  }
}

for (const [name, parser] of Object.entries(PARSERS)) {
  if (!name.match(process.argv[2] ?? '')) continue
  const found = new Set<string>()
  for (const { before, run, after } of trials(parser)) {
    if (found.has(run) || found.size === MOST_REPORTED) continue
    const textOf = (size: number) => before + run.repeat(size / run.length) + after
    // Outgrowing a cache or the young heap looks the same over one step, but not over two.
    if (!(await outgrows(parser, textOf, SMALL)) || !(await outgrows(parser, textOf, SMALL * FACTOR)))
      continue
    found.add(run)
    const [start, middle, end] = [before.slice(-30), run, after.slice(0, 10)].map((text) =>
      JSON.stringify(text),
    )
    console.log(`${name} is slow on a run of ${middle} between ${start} and ${end}.`)
  }
}
