import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Limits } from '../../model/limits'
import { type Report, toReport } from '../../model/report'
import { isSecretsFile } from '../../model/sharing'
import { decodeText } from '../../model/text'
import { listed, quote } from '../../model/wording'
import type { LintFacts } from '../authoring'
import { Findings } from '../findings'
import { identifyPackage, requireFormat } from '../formats'
import { PackageFiles } from '../package-files'
import { HEAVY_MODULES, namesNpmPackage, unusedProjects } from './dependencies'
import { keyIn } from './keys'
import { type PythonCode, readPython } from './python-code'

const PASSES = {
  metadata_complete: 'The package says what it is.',
  no_keys_in_files: 'No file seems to hold a key or a password.',
  dependencies_used: 'Every dependency is used.',
  imports_well_placed: 'No heavy import is in a costly place.',
  prints_reach_a_log: 'No print is in a place where its text goes astray.',
}

type Lint = Findings<keyof typeof PASSES>

/** Larger files are data, and not what someone wrote. */
const LARGEST_READ_BYTES = 1024 * 1024
const TEST_CODE = /(^|\/)(tests?\/|test_|conftest\.py$)/
const LISTS_DEPENDENCIES = /(^|\/)(package(-lock)?\.json|bun\.lock|yarn\.lock|pnpm-lock\.yaml|[^/]*\.md)$/i

/** Finds what validation lets pass and a reviewer would not. It installs nothing, and runs none of the code. */
export async function lintPackage(folder: string, limits: Limits): Promise<Report> {
  const { name } = await identifyPackage(folder, limits)
  const files = await PackageFiles.of(folder, limits)
  const facts = await requireFormat(folder).lintFacts(files, limits)
  const findings: Lint = new Findings(PASSES)
  const { dependencies, python } = facts
  const codes = new Map<string, PythonCode>()
  let unused = dependencies?.names ?? []

  checkMetadata(findings, facts, files)
  for (const { path: file, size } of files.all) {
    if (isSecretsFile(file)) {
      const advice =
        'Only .env itself stays out of a version. Move what it holds there, or to "toolcrib secret set".'
      findings.warn('no_keys_in_files', { file }, advice)
    }
    const text = size > LARGEST_READ_BYTES ? '' : decodeText(await readFile(join(folder, file)))
    if (!text || text.includes('\0')) continue
    checkKeys(findings, file, text)
    if (dependencies?.registry === 'npm' && !LISTS_DEPENDENCIES.test(file))
      unused = unused.filter((dependency) => !namesNpmPackage(text, dependency))
    if (python && file.endsWith('.py')) codes.set(file, readPython(text))
  }
  const modules = new Set([...codes.values()].flatMap(({ imports }) => imports.map(({ module }) => module)))
  const scripts = new Set([...codes.values()].flatMap(({ scripts }) => scripts.map((name) => `${name}.py`)))
  for (const [file, code] of codes) {
    // A script's top level runs for each job, as a function does.
    const prints = scripts.has(file) ? code.prints.map((use) => ({ ...use, inFunction: true })) : code.prints
    if (python && !TEST_CODE.test(file)) checkPython(findings, file, { ...code, prints }, python)
  }
  if (dependencies?.registry === 'pypi') unused = unusedProjects(unused, [...modules])
  for (const dependency of unused) {
    const advice = `No file imports ${quote(dependency)}. Remove it, unless another dependency loads it.`
    findings.warn('dependencies_used', dependencies && { file: dependencies.file }, advice)
  }

  const noPython = 'Toolcrib runs no Python of this package itself.'
  const checks = [
    findings.check('metadata_complete'),
    findings.check('no_keys_in_files'),
    dependencies
      ? findings.check('dependencies_used')
      : findings.partialCheck('dependencies_used', 'The package has no list of dependencies to install.'),
    ...(['imports_well_placed', 'prints_reach_a_log'] as const).map((check) =>
      python ? findings.check(check) : findings.partialCheck(check, noPython),
    ),
  ]
  return { tool_id: name, timestamp: new Date().toISOString(), ...toReport(checks) }
}

function checkMetadata(findings: Lint, { manifest, missingMetadata }: LintFacts, files: PackageFiles): void {
  if (missingMetadata.length > 0)
    findings.warn('metadata_complete', { file: manifest }, `Add ${listed(missingMetadata, 'and')}.`)
  if (!files.all.some(({ path }) => /^readme(\.\w+)?$/i.test(path)))
    findings.warn(
      'metadata_complete',
      null,
      'Add a README.md that gives the method, its source and its limits.',
    )
}

function checkKeys(findings: Lint, file: string, text: string): void {
  for (const [index, line] of text.split('\n').entries()) {
    const kind = keyIn(line)
    if (!kind) continue
    const advice = `This looks like ${kind}. Revoke it, and read a new one from a secret ("toolcrib secret set").`
    findings.fail('no_keys_in_files', { file, line: index + 1 }, advice)
  }
}

/** What is right for a fork of one import is wrong for a service, and the other way round. */
function checkPython(findings: Lint, file: string, code: PythonCode, runs: 'forked' | 'service'): void {
  const isForked = runs === 'forked'
  for (const { module, line, inFunction } of code.imports) {
    if (!HEAVY_MODULES.has(module) || inFunction !== isForked) continue
    const advice = isForked
      ? `Every job imports ${module} again. Import it at the top, which is done once for all jobs.`
      : `${module} is imported before the service can answer, and slows each start. Import it where it is used.`
    findings.warn('imports_well_placed', { file, line }, advice)
  }
  for (const { line, inFunction } of code.prints) {
    if (isForked && inFunction) continue
    const advice = isForked
      ? 'This print runs once, at import, and not for each job. Remove it, or move it into a function.'
      : 'All jobs of a service share its output, so this print may reach the log of another. Return it as an output.'
    findings.warn('prints_reach_a_log', { file, line }, advice)
  }
}
