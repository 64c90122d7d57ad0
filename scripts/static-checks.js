import { readdirSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { writeAppProjects } from './app-projects.js'
import { ROOT, runQuietly } from './steps.js'

const PACKAGE_FOLDERS = ['examples', 'templates']

/**
 * The Python source, in groups that are each one program: two packages may both have a module `loads`.
 * @returns {Map<string, string[]>}
 */
function pythonPrograms() {
  /** @type {Map<string, string[]>} */
  const programs = new Map()
  for (const top of ['src', 'bench', ...PACKAGE_FOLDERS]) {
    for (const file of readdirSync(join(ROOT, top), { recursive: true, encoding: 'utf8' }).sort()) {
      // Hidden folders such as .venv are not ours, and tests need no annotations.
      if (!file.endsWith('.py') || /(^|\/)(\.|test_)/.test(file)) continue
      const program = PACKAGE_FOLDERS.includes(top) ? join(top, file.replace(/\/.*/, '')) : top
      programs.set(program, [...(programs.get(program) ?? []), join(top, file)])
    }
  }
  return programs
}

/**
 * Runs every check, also after one has failed.
 * @param {string} pythonTools The folder that holds ruff and mypy.
 * @returns {Promise<string[]>} The names of those that failed.
 */
export async function runStaticChecks(pythonTools) {
  const nodeTools = join(ROOT, 'node_modules/.bin')
  // The native compiler is several times quicker. dependency-cruiser still needs the one in JavaScript.
  const tsc = join(ROOT, 'node_modules/typescript-native/bin/tsc')
  const checks = new Map([
    ['Biome', [join(nodeTools, 'biome'), 'check', '--error-on-warnings', '.']],
    ['tsc', [tsc]],
    ['dependency-cruiser', [join(nodeTools, 'depcruise'), 'src', 'bin']],
    ['ruff check', [join(pythonTools, 'ruff'), 'check', '.']],
    ['ruff format', [join(pythonTools, 'ruff'), 'format', '--check', '.']],
  ])
  for (const [app, project] of writeAppProjects(PACKAGE_FOLDERS)) {
    checks.set(`tsc ${app}`, [tsc, '--project', project])
  }
  for (const [program, files] of pythonPrograms()) {
    checks.set(`mypy ${program}`, [join(pythonTools, 'mypy'), ...files])
  }
  /** @type {string[]} */
  const failed = []
  const waiting = checks.entries()
  const work = async () => {
    for (const [name, argv] of waiting) {
      const { ok, output } = await runQuietly(argv)
      console.log(`\n> ${name}\n${output.trim()}`.trimEnd())
      if (!ok) failed.push(name)
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work))
  return failed
}
