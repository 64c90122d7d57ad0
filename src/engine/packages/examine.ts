import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import type { LoadContext } from '../../formats/format'
import { loadPackage } from '../../formats/formats'
import type { PackageDefinition } from '../../model/definition'
import { type Check, type Observations, type Report, type Scope, toReport } from '../../model/report'
import { removeTree } from '../../sources/remove-tree'
import { type Applicant, packageToChange, vetPackage } from '../access/vet-package'
import type { EngineContext } from '../context'
import type { MaskedState, Surroundings } from './states'
import { trialsOn } from './trial'

export interface Examination {
  name: string | null
  format: string
  report: Report
  /** Null when the package does not load. */
  definition: PackageDefinition | null
  /** No known answer was wrong. */
  isQualified: boolean
}

/** Who asks for a check, and what they bring to it. */
export interface Asker extends Surroundings, Applicant {
  onLog?(text: string): void
}

interface ExamineOptions extends Asker {
  occasion: LoadContext['occasion']
  /** May throw, to refuse without waiting for the tests. */
  beforeTests?(definition: PackageDefinition): Promise<void>
  /** Runs the tests in the environment that this version's jobs use, rather than one resolved today. */
  asDeployed?: PackageDefinition
  scope?: Scope
  /** It only happens to have its name, as an import does, and gets nothing of a package that has it too. */
  standsAlone?: boolean
}

/** Puts a folder through the validator. No secret is left in the report. */
export async function examine(
  context: EngineContext,
  folder: string,
  options: ExamineOptions,
): Promise<Examination> {
  const { store, states, runtimes } = context
  const scratch = mkdtempSync(join(store.presence.scratch, 'check-'))
  let state: MaskedState | undefined
  async function stateOf(name: string): Promise<MaskedState> {
    // The manifest of a renamed package has a name that may be another's by now.
    const ownName = options.asDeployed?.name ?? name
    const record = options.standsAlone ? undefined : await packageToChange(context, options, ownName)
    const made = state ?? (await states.forChecking(record?.id ?? null, options, folder, scratch))
    state ??= made
    return state
  }
  try {
    const found = await loadAndTest(context, folder, options, stateOf)
    return { ...found, report: state?.masker.maskDeep(found.report) ?? found.report }
  } finally {
    await runtimes.release(folder)
    removeTree(scratch)
  }
}

async function loadAndTest(
  context: EngineContext,
  folder: string,
  options: ExamineOptions,
  stateOf: LoadContext['stateOf'],
): Promise<Examination> {
  const { runtimes, settings } = context
  const { occasion, beforeTests, asDeployed, liveFolder, scope = {}, onLog = () => {} } = options
  const loadContext = {
    ...(await vetPackage(context, folder, options, asDeployed?.environment)),
    limits: settings.limits,
    runtimes,
    deployed: asDeployed?.environment,
    occasion,
    stateOf,
    onLog,
  }
  const { name, format, checks, runnable } = await loadPackage(folder, loadContext)
  const failed = ({ status }: Check): boolean => status === 'fail'
  const reportWith = (tests: Check[], observations?: Observations): Report => ({
    tool_id: asDeployed?.name ?? name,
    tool_path: liveFolder ?? null,
    timestamp: new Date().toISOString(),
    ...toReport([...(scope.referenceOnly ? checks.filter(failed) : checks), ...tests]),
    sample_inputs: null,
    sample_output: null,
    spawn_log: null,
    warnings: [],
    ...observations,
  })
  if (!runnable) return { name, format, report: reportWith([]), definition: null, isQualified: false }
  const definition = { ...runnable.definition, environment: (asDeployed ?? runnable.definition).environment }
  await beforeTests?.(definition)
  const trials = trialsOn(context, folder, definition, () => stateOf(definition.name))
  const tested = occasion === 'run' ? undefined : await runnable.test(trials, occasion, scope)
  const tests = tested?.checks ?? []
  const lenient = occasion === 'deploy' && tested?.gate !== 'refuse'
  const shown = tests.map((check): Check => (lenient && failed(check) ? { ...check, status: 'warn' } : check))
  const report = reportWith(shown, tested?.observations)
  return { name, format, report, definition, isQualified: !tests.some(failed) }
}
