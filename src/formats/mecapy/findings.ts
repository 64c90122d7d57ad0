import type { JobError } from '../../model/job'
import { Findings as AnyFindings } from '../findings'

export { type Place, withLines } from '../findings'

/** The checks of the report, in order, each with what it says when it finds nothing. */
const CHECKS = {
  manifest_parses: 'The manifest is readable YAML.',
  manifest_valid: 'The manifest has every field that it needs.',
  resources_valid: 'The resources are within the limits.',
  types_supported: 'Every port has a known type.',
  environment_ready: 'The environment is ready.',
  handlers_import: 'Every handler imports.',
  entrypoints_found: 'The image has the program of every entrypoint.',
  signature_matches: 'The ports agree with the signatures.',
  constraints_coherent: 'The bounds and defaults agree.',
  units_stated: 'No name or description hints at another unit.',
  documentation: 'The functions and ports are described.',
  test_files_valid: 'The test files are readable.',
  test_cases_pass: 'Every test case passes.',
  test_cases_strict: 'Every test case is able to fail.',
} as const

export type CheckName = keyof typeof CHECKS

export class Findings extends AnyFindings<CheckName> {
  constructor() {
    super(CHECKS)
  }
}

export function describeError({ type, error }: JobError): string {
  return error.startsWith(type) ? error : `${type}: ${error}`
}
