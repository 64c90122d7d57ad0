import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import type { LoadContext } from '../../formats/format'
import { loadPackage } from '../../formats/formats'
import type { PackageDefinition } from '../../model/definition'
import { type Check, type Report, toReport } from '../../model/report'
import { removeTree } from '../../sources/remove-tree'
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
export interface Asker extends Surroundings {
  owner: string
  onLog?(text: string): void
}

interface ExamineOptions extends Asker {
  occasion: LoadContext['occasion']
  /** May throw, to refuse without waiting for the tests. */
  beforeTests?(definition: PackageDefinition): Promise<void>
  /** Runs the tests in the environment that this version's jobs use, rather than one resolved today. */
  asDeployed?: PackageDefinition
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
    const record = await store.packages.byName(options.owner, name)
    state ??= states.forChecking(record?.id ?? null, options, folder, scratch)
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
  { occasion, beforeTests, asDeployed, onLog = () => {} }: ExamineOptions,
  stateOf: LoadContext['stateOf'],
): Promise<Examination> {
  const { runtimes, settings } = context
  const loadContext = {
    limits: settings.limits,
    runtimes,
    deployed: asDeployed?.environment,
    occasion,
    stateOf,
    onLog,
  }
  const { name, format, checks, runnable } = await loadPackage(folder, loadContext)
  if (!runnable) return { name, format, report: toReport(checks), definition: null, isQualified: false }
  const definition = { ...runnable.definition, environment: (asDeployed ?? runnable.definition).environment }
  await beforeTests?.(definition)
  const trials = trialsOn(context, folder, definition, () => stateOf(definition.name))
  const tests = occasion === 'run' ? [] : await runnable.test(trials, occasion)
  const failed = ({ status }: Check): boolean => status === 'fail'
  const lenient = occasion === 'deploy' && runnable.gate !== 'refuse'
  const shown = tests.map((check): Check => (lenient && failed(check) ? { ...check, status: 'warn' } : check))
  return {
    name,
    format,
    report: toReport([...checks, ...shown]),
    definition,
    isQualified: !tests.some(failed),
  }
}
