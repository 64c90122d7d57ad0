import { Refusal } from '../../model/refusal'
import { listed } from '../../model/wording'
import { lockRows } from '../dialect'
import { lockHistory } from '../library/history-lock'
import type { Database } from '../schema'

const PINNABLE = ['packages', 'workflows'] as const

/** Records that a workflow version, or the run of a file, needs these packages and workflows. */
export async function addPins(
  transaction: Database,
  holder: { version_id: string } | { run_id: string },
  pinnedIds: string[],
): Promise<void> {
  if (pinnedIds.length === 0) return
  for (const table of PINNABLE) await lockRows(transaction, table, pinnedIds, 'share')
  const packages = transaction.selectFrom('packages').select('id').where('id', 'in', pinnedIds)
  const workflows = transaction.selectFrom('workflows').select('id').where('id', 'in', pinnedIds)
  if ((await packages.unionAll(workflows).execute()).length < pinnedIds.length)
    throw new Refusal('conflict', 'A package or workflow that this graph uses has been removed.')
  await transaction
    .insertInto('workflow_pins')
    .values(pinnedIds.map((pinned_id) => ({ ...holder, pinned_id })))
    .execute()
}

/**
 * Call it first in the transaction that removes the package or workflow with this id. Until that ends, it gets
 * no new pin, version, job, run or sweep.
 */
export async function refuseIfPinned(transaction: Database, id: string, name: string): Promise<void> {
  await lockHistory(transaction)
  for (const table of PINNABLE) await lockRows(transaction, table, [id])
  const pins = transaction.selectFrom('workflow_pins').where('pinned_id', '=', id)
  const users = await pins
    .innerJoin('workflow_versions', 'workflow_versions.id', 'workflow_pins.version_id')
    .innerJoin('workflows', 'workflows.id', 'workflow_versions.workflow_id')
    .select('slug')
    .distinct()
    .orderBy('slug')
    .execute()
  if (users.length > 0) {
    const workflows = users.map(({ slug }) => slug)
    const [noun, pronoun] = workflows.length === 1 ? ['workflow', 'that'] : ['workflows', 'those']
    throw new Refusal(
      'conflict',
      `${name} is used by the ${noun} ${listed(workflows, 'and')}. Delete ${pronoun} first, or archive ${name} instead.`,
      { extra: { workflows } },
    )
  }
  const held = pins.innerJoin('workflow_runs', 'workflow_runs.id', 'workflow_pins.run_id')
  const run = await held
    .select(['workflow_runs.id', 'completed_at'])
    .where((e) => e('is_tracked', '=', 1).or('completed_at', 'is', null))
    .executeTakeFirst()
  if (run) throw heldByRun(name, run)
}

export function heldByRun(name: string, run: { id: string; completed_at: string | null }): Refusal {
  const why = run.completed_at ? 'is tracked. Untrack it first' : 'has not ended. Wait for it, or cancel it'
  return new Refusal('conflict', `${name} is used by the workflow run ${run.id}, which ${why}.`)
}
