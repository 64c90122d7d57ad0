// Usage: bun build.ts [FOLDER]
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { describeSource, ROOT, STAMP_FILE, type Stamp } from './stamp'

/** Large, and seldom used: each megabyte in the bundle slows every start. They load from node_modules. */
const LEFT_OUT = [
  '@modelcontextprotocol/[^/]+',
  '@resvg/resvg-wasm',
  'ajv',
  'cronstrue',
  'echarts',
  'katex',
  'marked',
  'openid-client',
  'pg',
  'pg-boss',
  'pngjs',
  'unpdf',
  'wavefile',
  'world-atlas',
]

/** Another process may have chosen an older bundle a moment ago. */
const KEEP_OLD_MS = 60_000

const SOURCE_FOLDER = join(ROOT, 'src/')
const folder = resolve(process.argv[2] ?? join(ROOT, 'dist/program'))
const sources = new Map<string, Stamp['sources'][number]>()

/** Before the file is read, so that a save during the build makes the bundle stale. */
function note(path: string): void {
  const library = path.startsWith(SOURCE_FOLDER) ? null : /^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(path)
  sources.getOrInsertComputed(library ? join(library[0], 'package.json') : path, describeSource)
}

const inPlace: Bun.BunPlugin = {
  name: 'in place',
  setup(build) {
    build.onResolve({ filter: new RegExp(`^(${LEFT_OUT.join('|')})(/|$)`) }, ({ path, importer }) => ({
      path: Bun.resolveSync(path, dirname(importer)),
      external: true,
    }))
    build.onLoad({ filter: /./ }, async ({ path }) => {
      note(path)
      if (!path.startsWith(SOURCE_FOLDER) || !path.endsWith('.ts')) return undefined
      // Each module goes on finding the files that lie beside its source.
      const own = JSON.stringify(dirname(path))
      const contents = (await Bun.file(path).text()).replaceAll('import.meta.dir', () => own)
      if (contents.includes('import.meta')) throw new Error(`${path}: of import.meta, a bundle has only dir.`)
      return { contents, loader: 'ts' }
    })
  },
}

const file = `${Bun.randomUUIDv7()}.js`
const { success, logs } = await Bun.build({
  entrypoints: [join(SOURCE_FOLDER, 'cli/main.ts')],
  outdir: folder,
  naming: file,
  target: 'bun',
  format: 'cjs',
  bytecode: true,
  plugins: [inPlace],
  throw: false,
})
if (!success) {
  console.error(...logs)
  process.exitCode = 1
}
mkdirSync(folder, { recursive: true })
const stamp: Stamp = {
  file: success ? file : null,
  root: ROOT,
  bun: Bun.revision,
  sources: [...sources.values()],
}
writeFileSync(join(folder, `${file}.stamp`), JSON.stringify(stamp))
renameSync(join(folder, `${file}.stamp`), join(folder, STAMP_FILE))

for (const name of readdirSync(folder)) {
  const path = join(folder, name)
  const age = Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0)
  if (age > KEEP_OLD_MS) rmSync(path, { force: true })
}
