import type { Compilable, CompiledQuery, QueryResult } from 'kysely'
import { GROUP_COMMITS } from './group-commit'
import type { Database } from './schema'

type Build<Parameters, Row> = (parameters: Parameters) => Compilable<Row>

/**
 * Compiles a query once, for the few that run for every job: building one costs more than running it.
 * `build` is handed stand-ins, and must pass each straight to the query builder.
 * @example const find = prepared(db, (p: { id: string }) => db.selectFrom('jobs').selectAll().where('id', '=', p.id))
 */
export function prepared<Parameters extends object, Row>(
  database: Database,
  build: Build<Parameters, Row>,
): (parameters: Parameters) => Promise<QueryResult<Row>> {
  const bind = compile(build)
  return (given) => database.executeQuery(bind(given))
}

/** As `prepared`, for a write that is no part of a transaction. Gives whether it changed a row. */
export function preparedWrite<Parameters extends object>(
  database: Database,
  build: Build<Parameters, unknown>,
): (parameters: Parameters) => Promise<boolean> {
  const bind = compile(build)
  const group = GROUP_COMMITS.get(database)
  if (group) return (given) => group.write(bind(given))
  return async (given) => Boolean((await database.executeQuery(bind(given))).numAffectedRows)
}

function compile<Parameters extends object, Row>(
  build: Build<Parameters, Row>,
): (given: Parameters) => CompiledQuery<Row> {
  const marker = '\0parameter '
  const standIns = new Proxy({} as Parameters, { get: (_, name) => marker + String(name) })
  const query = build(standIns).compile()
  const names = query.parameters.map((value) =>
    typeof value === 'string' && value.startsWith(marker)
      ? (value.slice(marker.length) as keyof Parameters)
      : null,
  )
  return (given) => ({
    ...query,
    parameters: names.map((name, index) => (name === null ? query.parameters[index] : given[name])),
  })
}
