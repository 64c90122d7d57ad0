import type { Compilable, QueryResult } from 'kysely'
import type { Database } from './schema'

/**
 * Compiles a query once, for the few that run for every job: building one costs more than running it.
 * `build` is handed stand-ins, and must pass each straight to the query builder.
 * @example const find = prepared(db, (p: { id: string }) => db.selectFrom('jobs').selectAll().where('id', '=', p.id))
 */
export function prepared<Parameters extends object, Row>(
  database: Database,
  build: (parameters: Parameters) => Compilable<Row>,
): (parameters: Parameters) => Promise<QueryResult<Row>> {
  const marker = '\0parameter '
  const standIns = new Proxy({} as Parameters, { get: (_, name) => marker + String(name) })
  const query = build(standIns).compile()
  const names = query.parameters.map((value) =>
    typeof value === 'string' && value.startsWith(marker)
      ? (value.slice(marker.length) as keyof Parameters)
      : null,
  )
  return (given) =>
    database.executeQuery({
      ...query,
      parameters: names.map((name, index) => (name === null ? query.parameters[index] : given[name])),
    })
}
