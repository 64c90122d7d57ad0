import type { Who } from '../../engine/access/access'
import type { Engine } from '../../engine/engine'
import type { Deployment } from '../../engine/packages/deployer'
import type { Found, Runnable } from '../../engine/packages/registry'
import type { Caller } from '../../model/caller'
import type { Report } from '../../model/report'
import { typeExpression } from '../../model/types/format-type'
import type { Port } from '../../model/types/port-type'
import { unitOf } from '../../model/types/type-units'
import type { PackageRecord } from '../../store/packages'
import type { Version } from '../../store/versions'
import type { DeployReply, FunctionView, PackageView, VersionView } from '../schemas/packages'
import { accessView, folderView } from './access'
import { appOfPackage } from './apps'

function summarise(ports: Port[]): NonNullable<FunctionView['io_spec']>['inputs'] {
  return Object.fromEntries(
    ports.map(({ name, type, description, required }) => [
      name,
      { type: typeExpression(type), description: description ?? null, required, unit: unitOf(type) },
    ]),
  )
}

export function functionView({ version, fn }: Runnable): FunctionView {
  const { entry, inputs, outputs, resources } = fn
  return {
    id: version.functionIds.get(fn.name) ?? '',
    name: fn.name,
    description: fn.description,
    version: version.version,
    handler: entry.kind === 'python' ? entry.handler : null,
    entrypoint: entry.kind === 'command' ? entry.argv : null,
    checksum: version.checksum,
    status: 'ready',
    io_spec: fn.portsDeclared ? { inputs: summarise(inputs), outputs: summarise(outputs) } : null,
    inputs_schema: fn.inputsSchema,
    outputs_schema: fn.outputsSchema,
    ports: { inputs, outputs },
    layout: fn.layout ?? 'form',
    accepts_unknown_inputs: fn.acceptsUnknownInputs,
    package_id: version.packageId,
    package_name: version.definition.name,
    version_id: version.id,
    cpu: resources.cpu,
    memory_mb: resources.memoryMb,
    timeout: resources.timeoutSeconds,
  }
}

const NO_REPORT_YET: Report = { overall: 'pass', checks: [] }

export async function reportOf(
  { store }: Engine,
  { record, version, live }: Found,
  caller: Caller,
): Promise<Report> {
  const report = version
    ? (await store.versions.stateOf(version.id)).report
    : (live?.refusal?.report ?? NO_REPORT_YET)
  return report.tool_path ? { ...report, tool_path: folderView(report.tool_path, record, caller) } : report
}

async function missingSecrets({ states }: Engine, { record, version, live }: Found): Promise<string[]> {
  const required = version?.definition.secrets.filter((spec) => spec.required) ?? []
  const set = required.length > 0 ? await states.secretKeys(record.id, live?.folder) : []
  return required.flatMap(({ key }) => (set.includes(key) ? [] : key))
}

export async function packageView(engine: Engine, found: Found, caller: Caller): Promise<PackageView> {
  const { record, version, live } = found
  const state = version && (await engine.store.versions.stateOf(version.id))
  const definition = version?.definition
  return {
    id: record.id,
    name: record.name,
    ...accessView(engine, record, record.name, caller),
    title: definition?.title ?? null,
    icon: definition?.icon ?? null,
    category: definition?.category ?? null,
    optional_groups: definition?.optionalGroups ?? [],
    missing_secrets: await missingSecrets(engine, found),
    version: version?.version ?? null,
    version_id: version?.id ?? null,
    status: version ? 'ready' : live?.refusal ? 'error' : 'deploying',
    error: live?.refusal?.message ?? null,
    format: version?.format ?? null,
    description: definition?.description ?? '',
    author: definition?.author ?? null,
    license: definition?.license ?? null,
    tags: definition?.tags ?? [],
    is_archived: record.is_archived === 1,
    is_yanked: state?.isYanked ?? false,
    is_draft: !version || version.build === null,
    live_folder: folderView(live?.folder, record, caller),
    report_overall: (state?.report ?? (await reportOf(engine, found, caller))).overall,
    functions: version ? version.definition.functions.map((fn) => functionView({ version, fn })) : [],
    app: !definition || definition.app ? await appOfPackage(engine, record.id, caller) : null,
    app_elsewhere: Boolean(definition?.app && engine.store.peers.dataElsewhere),
    created_at: record.created_at,
    updated_at: record.updated_at,
  }
}

export async function versionView(
  { store }: Engine,
  record: PackageRecord,
  version: Version,
): Promise<VersionView> {
  const { isYanked, isQualified, report } = await store.versions.stateOf(version.id)
  const { environment } = version.definition
  return {
    id: version.id,
    version: version.version,
    checksum: version.checksum,
    origin: version.origin,
    is_latest: version.id === record.latest_version_id,
    is_yanked: isYanked,
    deployment_qualified: isQualified,
    report_overall: report.overall,
    interpreter: environment.summary,
    dependencies: environment.dependencies,
    created_at: version.createdAt,
  }
}

export async function deployReply(
  engine: Engine,
  who: Who,
  { version, unchanged }: Deployment,
): Promise<DeployReply> {
  const caller = await engine.access.callerOf(who)
  const { isQualified, report } = await engine.store.versions.stateOf(version.id)
  return {
    package: await packageView(engine, await engine.registry.find(version.id, caller), caller),
    functions_deployed: version.definition.functions.length,
    validation_results: report,
    deployment_qualified: isQualified,
    unchanged,
  }
}
