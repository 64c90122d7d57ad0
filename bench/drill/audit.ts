import type { Cluster } from '../support/cluster'
import type { Fault } from './faults'

/** PostgreSQL itself notes each change to a job, so a result that was overwritten still shows. */
export async function installAudit(cluster: Cluster): Promise<void> {
  await cluster.query(`
    create schema drill;
    create table drill.changes (job text, was text, became text, worker text, at timestamptz);
    create function drill.note() returns trigger language plpgsql as $$ begin
      insert into drill.changes values (old.id, old.status, new.status, old.worker, clock_timestamp());
      return null;
    end $$;
    create trigger note after update on jobs for each row
      when ((old.status, old.outputs, old.completed_at) is distinct from (new.status, new.outputs, new.completed_at))
      execute function drill.note()`)
}

/** Jobs that changed after they had ended, and steps that have more jobs than one. */
export async function countSecondResults(cluster: Cluster): Promise<number> {
  const rows = await cluster.query(`
    select from drill.changes where was not in ('pending', 'running')
    union all select from jobs group by parent_id, step having count(*) > 1`)
  return rows.length
}

/** For each job that was taken from a victim, the seconds from the fault until then. */
export async function secondsToSettle(cluster: Cluster, faults: Fault[]): Promise<number[]> {
  const taken = await cluster.query<{ worker: string; at: Date }>(
    `select worker, at from drill.changes where was = 'running' and became <> 'completed'`,
  )
  return taken.flatMap(({ worker, at }) => {
    const fault = faults.findLast((one) => one.victim === worker && one.at <= at.getTime())
    return fault ? (at.getTime() - fault.at) / 1000 : []
  })
}

export async function countUnfinished(cluster: Cluster): Promise<number> {
  const [row] = await cluster.query<{ count: string }>(`
    select (select count(*) from workflow_runs where completed_at is null)
      + (select count(*) from jobs where completed_at is null) as count`)
  return Number(row?.count)
}
