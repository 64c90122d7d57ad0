import { loadPackage } from '../../formats/formats'
import type { PackageDefinition } from '../../model/definition'
import { type Check, type Report, toReport } from '../../model/report'
import type { EngineContext } from '../context'
import { trialsOn } from './trial'

/** `validate` runs every known answer, `deploy` obeys the package's gate, and `run` only needs it to load. */
export type Occasion = 'validate' | 'deploy' | 'run'

export interface Examination {
  name: string | null
  format: string
  report: Report
  /** Null when the package does not load. */
  definition: PackageDefinition | null
  /** No known answer was wrong. */
  isQualified: boolean
}

interface ExamineOptions {
  /** May throw, to refuse without waiting for the tests. */
  beforeTests?(definition: PackageDefinition): Promise<void>
  /** Runs the tests in the environment that this version's jobs use, rather than one resolved today. */
  asDeployed?: PackageDefinition
}

/** Puts a folder through the validator. */
export async function examine(
  context: EngineContext,
  folder: string,
  occasion: Occasion,
  { beforeTests, asDeployed }: ExamineOptions = {},
): Promise<Examination> {
  const { runtimes, settings } = context
  const { name, format, checks, runnable } = await loadPackage(folder, {
    limits: settings.limits,
    python: runtimes.python,
  })
  if (!runnable) return { name, format, report: toReport(checks), definition: null, isQualified: false }
  const { gate } = runnable
  const definition = { ...runnable.definition, environment: (asDeployed ?? runnable.definition).environment }
  await beforeTests?.(definition)
  const tests = occasion === 'run' ? [] : await runnable.test(trialsOn(context, folder, definition), occasion)
  const failed = ({ status }: Check): boolean => status === 'fail'
  const lenient = occasion === 'deploy' && gate !== 'refuse'
  const shown = tests.map((check): Check => (lenient && failed(check) ? { ...check, status: 'warn' } : check))
  return {
    name,
    format,
    report: toReport([...checks, ...shown]),
    definition,
    isQualified: !tests.some(failed),
  }
}
