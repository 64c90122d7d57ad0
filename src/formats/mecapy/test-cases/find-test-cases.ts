import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { FunctionDefinition } from '../../../model/definition'
import { describeLimit, type Limits } from '../../../model/limits'
import { didYouMean } from '../../../model/suggest'
import { readTestJson } from '../../../model/test-json'
import { decodeText, readText } from '../../../model/text'
import type { PackageFile } from '../../../sources/folder'
import type { PackageFiles } from '../../package-files'
import type { Findings } from '../findings'
import type { FunctionSpec } from '../manifest/manifest'
import { isSuite, readTestFile, type TestCase, type TestFile } from './test-file'

export interface TestedPackage {
  specs: Pick<FunctionSpec, 'name' | 'testFiles'>[]
  functions: FunctionDefinition[]
  files: PackageFiles
  limits: Limits
  /** The one file to run, listed or not. */
  only?: PackageFile
}

export interface PlannedCase {
  fn: FunctionDefinition
  testCase: TestCase
}

/** The cases of every `testcases` file and of every file under `tests/` that has `test_cases`, once each. */
export async function findTestCases(tested: TestedPackage, findings: Findings): Promise<PlannedCase[]> {
  const planned: PlannedCase[] = []
  for (const [file, listedBy] of listTestFiles(tested, findings)) {
    const testFile = await loadTestFile(file, listedBy.size > 0 || file === tested.only, tested, findings)
    if (!testFile) continue
    const owners = tested.functions.filter(({ name }) => listedBy.has(name))
    for (const fn of chooseFunctions(file.path, testFile.target, owners, tested.functions, findings)) {
      for (const testCase of testFile.cases) planned.push({ fn, testCase })
    }
  }
  return planned
}

/** Each candidate file, with the names of the functions that list it. */
function listTestFiles(
  { specs, files, only }: TestedPackage,
  findings: Findings,
): Map<PackageFile, Set<string>> {
  const candidates = new Map<PackageFile, Set<string>>()
  for (const { name, testFiles } of specs) {
    for (const { path, place } of testFiles) {
      const found = files.find(path)
      if (found.ok) candidates.set(found.value, (candidates.get(found.value) ?? new Set<string>()).add(name))
      else if (!only)
        for (const { message } of found.problems) findings.fail('test_files_valid', place, message)
    }
  }
  if (only) return new Map([[only, candidates.get(only) ?? new Set<string>()]])
  for (const file of files.all) {
    if (/^tests\/.*\.json$/i.test(file.path) && !candidates.has(file)) candidates.set(file, new Set())
  }
  return candidates
}

async function loadTestFile(
  { path: file, size }: PackageFile,
  isListed: boolean,
  { files, limits }: TestedPackage,
  findings: Findings,
): Promise<TestFile | null> {
  const reportUnread = (message: string): null => {
    findings[isListed ? 'fail' : 'warn']('test_files_valid', { file }, message)
    return null
  }
  if (size > limits.jsonBytes) {
    return reportUnread(
      `The file is not read for test cases: it is larger than ${describeLimit(limits, 'jsonBytes')}.`,
    )
  }
  const bytes = await readFile(join(files.folder, file))
  const text = decodeText(bytes)
  if (text.trim() === '') return reportUnread('The file is empty.')
  // Other JSON under tests/ is data, and may be broken on purpose.
  if (!isListed && !/["'“]test_cases["'”]/.test(text)) return null
  const strict = readText(bytes)
  if (!strict.ok) {
    for (const { message } of strict.problems) findings.fail('test_files_valid', { file }, message)
    return null
  }
  const { value, problems, caseLines } = readTestJson(text, limits)
  for (const { line, message } of problems) findings.fail('test_files_valid', { file, line }, message)
  if (value === undefined || !(isListed || isSuite(value))) return null
  return readTestFile(value, file, caseLines, findings)
}

function chooseFunctions(
  file: string,
  target: string | null,
  owners: FunctionDefinition[],
  functions: FunctionDefinition[],
  findings: Findings,
): FunctionDefinition[] {
  if (target === null) {
    if (owners.length > 0) return owners
    if (functions.length === 1) return functions
    findings.fail(
      'test_files_valid',
      { file },
      `Say which function this tests, as in "function": "${functions[0]?.name}".`,
    )
    return []
  }
  const named = functionsNamed(target, functions)
  if (named.length === 0) {
    const known = functions.flatMap((fn) => [fn.name, handlerOf(fn)])
    const message = `The manifest has no function or handler "${target}".${didYouMean(target, known)}`
    findings.fail('test_files_valid', { file }, message)
    return []
  }
  // Functions that share a handler may differ in their units, so those that list the file come first.
  const namedOwners = named.filter((fn) => owners.includes(fn))
  const chosen = namedOwners.length > 0 ? namedOwners : named
  for (const { name } of owners.filter((fn) => !chosen.includes(fn))) {
    findings.warn(
      'test_files_valid',
      { file },
      `"${name}" lists this file, but its cases test only "${target}".`,
    )
  }
  return chosen
}

function functionsNamed(target: string, functions: FunctionDefinition[]): FunctionDefinition[] {
  const byName = functions.filter(({ name }) => name === target)
  if (byName.length > 0) return byName
  const byHandler = functions.filter((fn) => handlerOf(fn) === target || handlerOf(fn).endsWith(`:${target}`))
  return new Set(byHandler.map(handlerOf)).size === 1 ? byHandler : []
}

function handlerOf({ entry }: FunctionDefinition): string {
  return entry.kind === 'python' ? entry.handler : ''
}
