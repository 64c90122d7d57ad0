import type { PackageView } from '../../api/schemas/packages'
import type { NewScheduleBody } from '../../api/schemas/schedules'
import { apiPath } from '../../client/api-client'
import { api } from '../api/client'
import type { FormSpec } from '../form/read-form'
import { fetchVersion } from '../workflows/api'

type Reference = Pick<NewScheduleBody, 'package' | 'function' | 'workflow'>

/** What is being scheduled, as it was when its form was drawn. */
export interface Target {
  spec: FormSpec
  version: string
  following: Reference
  /** Null for a live folder, whose drafts do not last. */
  pinned: Reference | null
  uploadRoute: string
}

/** In a key, the slash is the function's, so an owner has a colon. */
export const keyOf = (reference: string): string => reference.replace('/', ':')

/** `key` is `package/function`, or a workflow's slug. */
export async function loadTarget(key: string): Promise<Target> {
  const [name = '', functionName] = key.split('/').map((part) => part.replace(':', '/'))
  if (functionName === undefined) {
    const { id, version, signature } = await fetchVersion(name)
    const spec = { inputs: signature.inputs, acceptsUnknownInputs: false }
    return {
      spec,
      version: String(version),
      following: { workflow: name },
      pinned: { workflow: id },
      uploadRoute: '/workflow-uploads',
    }
  }
  const pkg = await api.get<PackageView>(apiPath`/packages/${name}`)
  const fn = pkg.functions.find((one) => one.name === functionName)
  if (!fn) throw new Error(pkg.error ?? `${name} has no function named ${functionName}.`)
  return {
    spec: { inputs: fn.ports.inputs, acceptsUnknownInputs: fn.accepts_unknown_inputs },
    version: fn.version,
    following: { package: name, function: fn.name },
    pinned: pkg.live_folder === null ? { package: fn.version_id, function: fn.name } : null,
    uploadRoute: apiPath`/packages/${fn.version_id}/functions/${fn.name}/uploads`,
  }
}
