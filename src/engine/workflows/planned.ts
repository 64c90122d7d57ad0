import { Refusal } from '../../model/refusal'
import type { Store } from '../../store/store'
import type { Run } from '../../store/workflows/run-record'
import type { Planned } from '../../store/workflows/versions'

/** The graph and plan that a run started on. */
export async function plannedOf(store: Store, { unsaved, versionId, slug }: Run): Promise<Planned> {
  const planned = unsaved ?? (versionId && (await store.workflowVersions.get(versionId)))
  if (!planned) throw new Refusal('not_found', `The workflow ${slug} has just been deleted.`)
  return planned
}
