import type { ContainerEnvironment } from '../../model/environments/container'
import type { LoadContext } from '../format'
import type { Findings } from './findings'
import type { FunctionSpec, RuntimeSpec } from './manifest/manifest'

/** Null when there is no image to run in. The findings say why. */
export async function prepareImage(
  runtime: Exclude<RuntimeSpec, { kind: 'python' }>,
  folder: string,
  { runtimes, deployed, onLog }: LoadContext,
  findings: Findings,
): Promise<ContainerEnvironment | null> {
  if (deployed?.kind === 'container') return deployed
  const preparing = runtimes.container.prepare(folder, runtime, onLog)
  const prepared = await findings.unlessRefused('environment_ready', preparing)
  for (const warning of prepared?.warnings ?? []) findings.warn('environment_ready', runtime.place, warning)
  return prepared?.environment ?? null
}

/** Tells whether every function had an entrypoint to check. */
export async function inspectEntrypoints(
  functions: FunctionSpec[],
  environment: ContainerEnvironment,
  { runtimes }: LoadContext,
  findings: Findings,
): Promise<boolean> {
  const wanted = functions.flatMap(({ name, entry }) =>
    entry?.kind === 'command' ? [{ name, ...entry }] : [],
  )
  const inspecting = runtimes.container.inspect(
    environment,
    wanted.map(({ argv }) => argv),
  )
  const faults = await findings.unlessRefused('environment_ready', inspecting)
  wanted.forEach(({ name, place }, index) => {
    if (faults?.[index]) findings.fail('entrypoints_found', place, `${name}: ${faults[index]}`)
  })
  for (const { name, place } of functions.filter(({ reuse }) => reuse)) {
    findings.warn('manifest_valid', place, `${name}: reuse is ignored, as each job of an image starts anew.`)
  }
  return faults !== null && wanted.length > 0 && wanted.length === functions.length
}
