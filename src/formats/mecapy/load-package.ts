import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Environment } from '../../model/definition'
import { describeLimit, type Limits } from '../../model/limits'
import type { Check } from '../../model/report'
import { readText } from '../../model/text'
import type { LoadContext, LoadedPackage, RunnablePackage } from '../format'
import { PackageFiles } from '../package-files'
import { defineFunction } from './define-function'
import { type CheckName, Findings } from './findings'
import { inspectEntrypoints, prepareImage } from './inspect-container'
import { type ImportedHandlers, inspectHandlers, preparePython } from './inspect-python'
import type { Manifest } from './manifest/manifest'
import { readManifest } from './manifest/read-manifest'
import { runTestCases } from './test-cases/run-test-cases'
import { narrowed } from './test-cases/scope'

export const MANIFEST_NAMES = ['mecapy.yml', 'mecapy.yaml']

const PORT_CHECKS: CheckName[] = [
  'signature_matches',
  'constraints_coherent',
  'units_stated',
  'documentation',
]

const NOT_ON_DEPLOYMENT = 'Not run, as quality.validation_testcases.on_deployment is not set.'

/** Reads and checks a folder. Each step goes as far as the faults before it allow. */
export async function loadPackage(folder: string, context: LoadContext): Promise<LoadedPackage> {
  const { limits } = context
  const findings = new Findings()
  const files = await findings.unlessRefused('manifest_parses', PackageFiles.of(folder, limits))
  const manifest = files && (await loadManifest(files, limits, findings))
  if (!files || !manifest) return { name: null, checks: [findings.check('manifest_parses')], runnable: null }

  const { environment, handlers, check, complete } = await inspectCode(manifest, files, context, findings)
  const functions = manifest.functions.flatMap((spec) => defineFunction(spec, handlers, findings) ?? [])

  const checkIf = (ran: boolean, name: CheckName, passed?: string): Check =>
    ran ? findings.check(name, passed) : findings.partialCheck(name, 'Not checked, because of a fault above.')
  const defined = functions.length > 0 && functions.length === manifest.functions.length
  // An image has no signature for its ports to match.
  const portChecks = PORT_CHECKS.filter((name) => check === 'handlers_import' || name !== 'signature_matches')
  const checks = [
    findings.check('manifest_parses'),
    findings.check('manifest_valid'),
    findings.check('resources_valid'),
    findings.check('types_supported'),
    checkIf(environment !== null, 'environment_ready', `${environment?.summary} is ready.`),
    checkIf(complete, check),
    ...portChecks.map((name) => checkIf(defined, name)),
  ]

  const { metadata } = manifest
  const name = metadata?.name ?? null
  if (findings.failures > 0 || !metadata || name === null || !environment)
    return { name, checks, runnable: null }
  const gate = !manifest.testOnDeployment ? 'skip' : manifest.failOnError ? 'refuse' : 'warn'
  const test: RunnablePackage['test'] = async (run, occasion, scope = {}) => ({
    gate,
    checks:
      occasion === 'deploy' && !manifest.testOnDeployment
        ? [new Findings().partialCheck('test_cases_pass', NOT_ON_DEPLOYMENT)]
        : await runTestCases(narrowed({ specs: manifest.functions, functions, files, limits }, scope), run),
  })
  return {
    name,
    checks,
    runnable: {
      definition: { ...metadata, name, environment, functions, secrets: manifest.secrets },
      test,
    },
  }
}

interface InspectedCode {
  environment: Environment | null
  handlers: ImportedHandlers | null
  /** The check that holds the faults of the code, and whether it could look at every function. */
  check: 'handlers_import' | 'entrypoints_found'
  complete: boolean
}

async function inspectCode(
  manifest: Manifest,
  files: PackageFiles,
  context: LoadContext,
  findings: Findings,
): Promise<InspectedCode> {
  const { runtime, functions } = manifest
  if (!runtime) {
    const hasCommands = functions.some(({ entry }) => entry?.kind === 'command')
    const check = hasCommands ? 'entrypoints_found' : 'handlers_import'
    return { environment: null, handlers: null, check, complete: false }
  }
  if (runtime.kind !== 'python') {
    const environment = await prepareImage(runtime, files.folder, context, findings)
    const complete = !!environment && (await inspectEntrypoints(functions, environment, context, findings))
    return { environment, handlers: null, check: 'entrypoints_found', complete }
  }
  const wanted = { ...runtime, wheelsOnly: context.wheelsOnly }
  const environment = await preparePython(wanted, files.folder, context.runtimes.python, findings)
  const handlers = environment && (await inspectHandlers(manifest, files, environment, context, findings))
  const complete =
    functions.length > 0 &&
    functions.every(({ entry }) => entry?.kind === 'python' && handlers?.has(entry.handler))
  return { environment, handlers, check: 'handlers_import', complete }
}

export async function loadManifest(
  files: PackageFiles,
  limits: Limits,
  findings: Findings,
): Promise<Manifest | null> {
  const [found, ...others] = MANIFEST_NAMES.flatMap((name) =>
    files.all.filter(({ path }) => path.toLowerCase() === name),
  )
  if (!found) {
    findings.fail('manifest_parses', null, 'The package has no mecapy.yml at its top.')
    return null
  }
  const file = found.path
  for (const { path } of others) {
    findings.warn(
      'manifest_parses',
      { file: path },
      `This file is ignored, as ${file} is read. Remove one of them.`,
    )
  }
  if (found.size > limits.manifestBytes) {
    findings.fail(
      'manifest_parses',
      { file },
      `The manifest is larger than ${describeLimit(limits, 'manifestBytes')}.`,
    )
    return null
  }
  const text = readText(await readFile(join(files.folder, file)))
  if (text.ok) return readManifest(text.value, { file, files, limits, findings })
  for (const { message } of text.problems) findings.fail('manifest_parses', { file }, message)
  return null
}
