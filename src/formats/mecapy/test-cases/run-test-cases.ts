import type { Check } from '../../../model/report'
import { counted } from '../../../model/wording'
import type { RunTrial } from '../../format'
import { Findings } from '../findings'
import { findTestCases, type PlannedCase, type TestedPackage } from './find-test-cases'
import { inUnit, judgeTrial, rounded } from './judge-trial'
import { prepareCase } from './prepare-case'

export const UNTESTED = 'No test cases for: '
export const NO_CASES =
  'The package has no test cases, so nothing checks its answers. Give a function a "testcases" file.'

/** Runs every test case of a package, one after another. */
export async function runTestCases(tested: TestedPackage, run: RunTrial): Promise<Check[]> {
  const findings = new Findings()
  const planned = await findTestCases(tested, findings)
  if (planned.length === 0) {
    if (findings.failures === 0) findings.warn('test_cases_pass', null, NO_CASES)
    const files = findings.check('test_files_valid')
    const cases = findings.partialCheck('test_cases_pass', 'No test case could be read.')
    return files.status === 'pass' ? [cases] : [files, cases]
  }

  let passed = 0
  for (const each of planned) if (await runCase(each, tested, run, findings)) passed++
  const tried = new Set(planned.map(({ fn }) => fn))
  const untested = tested.functions.filter((fn) => !tried.has(fn)).map(({ name }) => name)
  if (untested.length > 0) findings.note('test_cases_pass', UNTESTED + untested.join(', '))
  const summary = `${passed} of ${counted(planned.length, 'test case')} passed.`
  const cases = findings.check('test_cases_pass', summary)
  if (cases.status === 'fail') cases.message = `${summary} ${cases.message}`
  return [findings.check('test_files_valid'), cases, findings.check('test_cases_strict')]
}

async function runCase(
  planned: PlannedCase,
  tested: TestedPackage,
  run: RunTrial,
  findings: Findings,
): Promise<boolean> {
  const { fn, testCase } = planned
  const { place } = testCase
  const subject = `${fn.name}, "${testCase.name}"`
  const prepared = await prepareCase(planned, tested.files)
  for (const { path, expected } of prepared.loose) {
    const [tolerance, value] = [
      inUnit(rounded(expected.tolerance), expected),
      inUnit(expected.value, expected),
    ]
    const message = `The tolerance of ${tolerance} on ${path} is over 10% of the expected ${value}, so it can hardly fail.`
    findings.warn('test_cases_strict', place, `${subject}: ${message}`)
  }
  if (prepared.expectsNothing && prepared.problems.length === 0) {
    findings.warn('test_cases_strict', place, `${subject}: The case expects nothing, so any answer passes.`)
  }
  const faults =
    prepared.problems.length > 0
      ? prepared.problems
      : judgeTrial(await run(fn, prepared.inputs, prepared.files), prepared, testCase.exception, fn)
  for (const fault of faults) findings.fail('test_cases_pass', place, `${subject}: ${fault}`)
  return faults.length === 0
}
