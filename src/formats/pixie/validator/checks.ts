import type { Check } from '../../../model/report'
import { Findings } from '../../findings'
import type { Faults } from '../fixtures/settings'

/** The checks in the order of the report, each with what it says when it finds nothing. */
const CHECKS = {
  folder_structure: 'tool.json, pyproject.toml and main.py are there.',
  tool_json_parses: 'tool.json has every field that it needs.',
  schemas_coherent: 'The inputs and outputs are coherent.',
  pyproject_ok: 'pyproject.toml lists what every tool needs.',
  venv_exists: 'The environment is ready.',
  tool_spawns: 'The tool starts and is healthy.',
  schema_matches_disk: '/schema gives tool.json.',
  sample_run_succeeds: '/run answers the sample inputs.',
  output_conforms: 'Every output has the shape of its type.',
  streaming_check: '/stream sends events.',
  reference_fixtures_match: 'Every fixture matches.',
  clean_shutdown: 'The tool stops when it is asked to.',
} as const

export type CheckName = keyof typeof CHECKS

/** Collects findings, and the checks that they make up as each is concluded. */
export class ToolFindings extends Findings<CheckName> {
  readonly checks: Check[] = []

  constructor() {
    super(CHECKS)
  }

  /** Adds the check to the report, and tells whether it did not fail. */
  conclude(name: CheckName, passed?: string): boolean {
    const check = this.check(name, passed)
    this.checks.push(check)
    return check.status !== 'fail'
  }
}

/** For a file under `reference/`. */
export function faultsAt(findings: ToolFindings, file: string, line?: number | null): Faults {
  return {
    fail: (text) => findings.fail('reference_fixtures_match', { file, line }, text),
    warn: (text) => findings.warn('reference_fixtures_match', { file, line }, text),
  }
}
