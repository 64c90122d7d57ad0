import type { PythonEnvironment } from '../../model/environments/python'
import type { HandlerInspection } from '../../runtimes/python/inspection'
import type { PythonToolchain } from '../../runtimes/python/toolchain'
import type { LoadContext } from '../format'
import type { PackageFiles } from '../package-files'
import { encodingAdvice } from '../python-sources'
import { describeError, type Findings, withLines } from './findings'
import type { Manifest, RuntimeSpec } from './manifest/manifest'

/** The handlers that import, by `module:function`. */
export type ImportedHandlers = Map<string, Extract<HandlerInspection, { ok: true }>>

/** Null when there is no environment to run in. The findings say why. */
export async function preparePython(
  runtime: Extract<RuntimeSpec, { kind: 'python' }>,
  folder: string,
  python: PythonToolchain,
  findings: Findings,
): Promise<PythonEnvironment | null> {
  const { version, requirements, network, wheelsOnly } = runtime
  const prepared = await findings.unlessRefused(
    'environment_ready',
    python.prepare(folder, { version, requirements, network, wheelsOnly }),
  )
  if (!prepared) return null
  const { environment, warnings } = prepared
  for (const warning of warnings) findings.warn('environment_ready', runtime.place, warning)
  if (environment.dependencies.length > 0) {
    findings.note('environment_ready', `Installed: ${environment.dependencies.join(', ')}`)
  }
  return environment
}

export async function inspectHandlers(
  { functions, metadata }: Manifest,
  files: PackageFiles,
  environment: PythonEnvironment,
  { runtimes, stateOf }: LoadContext,
  findings: Findings,
): Promise<ImportedHandlers> {
  const wanted = functions.flatMap(({ entry, resources }) =>
    entry?.kind === 'python' ? [{ ...entry, resources }] : [],
  )
  const distinct = [
    ...new Map(wanted.map(({ handler, resources }) => [handler, { handler, resources }])).values(),
  ]
  const imported: ImportedHandlers = new Map()
  if (distinct.length === 0) return imported
  const secrets = metadata?.name ? (await stateOf(metadata.name)).secrets : {}
  const inspections = await findings.unlessRefused(
    'handlers_import',
    runtimes.python.inspect(files.folder, environment, distinct, secrets),
  )
  if (!inspections) return imported

  const reported = new Set<string>()
  for (const { handler, place } of wanted) {
    const inspection = inspections.get(handler)
    if (!inspection) throw new Error(`The toolchain did not inspect ${handler}.`)
    if (inspection.ok) {
      imported.set(handler, inspection)
      continue
    }
    const { error, file, line } = inspection
    const reason = describeError(error)
    // One broken module takes all its handlers with it, and is one fault.
    const fault = `${file ?? handler}:${line}:${reason}`
    if (reported.has(fault)) continue
    reported.add(fault)
    const isMissingLibrary = error.type === 'ModuleNotFoundError' && file !== null
    const advice = isMissingLibrary ? installAdvice(files, environment) : encodingAdvice(reason, files)
    const lines = [error.traceback ?? [], advice].flat()
    findings.fail(
      'handlers_import',
      file ? { file, line } : place,
      withLines(`${handler} does not import. ${reason}`, lines),
    )
  }
  return imported
}

function installAdvice(files: PackageFiles, { requirements }: PythonEnvironment): string {
  if (requirements) return 'If that is a library, add it to requirements.txt.'
  return files.find('requirements.txt').ok
    ? 'requirements.txt is installed only with "requirements: true" under "runtime".'
    : 'If that is a library, list it in requirements.txt and set "requirements: true" under "runtime".'
}
