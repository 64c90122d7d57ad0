import { sql } from 'kysely'
import { type Annotation, isBlank, NO_ANNOTATION, type SubjectKind } from '../../model/library/annotation'
import type { Database, Tables } from '../schema'

/** What can be starred, labelled and tagged. */
export interface Annotatable {
  kind: SubjectKind
  /** For a file, that of its job. */
  id: string
  /** Such as `outputs/plot`. */
  path?: string
}

export type AnnotationOf = (id: string, path?: string) => Annotation

export const fileColumn = (path?: string): string => (path === undefined ? '' : JSON.stringify(path))

type Marks = Pick<Tables['annotations'], 'is_starred' | 'label' | 'tags'>

function fromRow({ is_starred, label, tags }: Marks): Annotation {
  return {
    starred: is_starred === 1,
    label: label === null ? null : JSON.parse(label),
    tags: JSON.parse(tags),
  }
}

/** Those of these subjects and of their files. */
export async function readAnnotations(database: Database, ids: string[]): Promise<AnnotationOf> {
  if (ids.length === 0) return () => NO_ANNOTATION
  const rows = await database.selectFrom('annotations').selectAll().where('subject_id', 'in', ids).execute()
  const found = new Map(rows.map((row) => [row.subject_id + row.file, fromRow(row)]))
  return (id, path) => found.get(id + fileColumn(path)) ?? NO_ANNOTATION
}

export async function writeAnnotation(
  database: Database,
  { kind, id, path }: Annotatable,
  owner: string,
  annotation: Annotation,
): Promise<void> {
  const file = fileColumn(path)
  await database.deleteFrom('annotations').where('subject_id', '=', id).where('file', '=', file).execute()
  if (isBlank(annotation)) return
  const { starred, label, tags } = annotation
  await database
    .insertInto('annotations')
    .values({
      subject_id: id,
      file,
      kind,
      owner,
      is_starred: starred ? 1 : 0,
      label: label === null ? null : JSON.stringify(label),
      tags: JSON.stringify(tags),
    })
    .execute()
}

/** A user's own marks on packages and workflows, by id. Those on a result belong to the result. */
export async function toolAnnotations(database: Database, owner: string): Promise<Map<string, Annotation>> {
  const rows = await database.selectFrom('tool_annotations').selectAll().where('owner', '=', owner).execute()
  return new Map(rows.map((row) => [row.tool_id, fromRow({ ...row, label: null })]))
}

export async function writeToolAnnotation(
  database: Database,
  tool_id: string,
  owner: string,
  annotation: Annotation,
): Promise<void> {
  await database
    .deleteFrom('tool_annotations')
    .where('owner', '=', owner)
    .where('tool_id', '=', tool_id)
    .execute()
  if (isBlank(annotation)) return
  const marks = { is_starred: annotation.starred ? 1 : 0, tags: JSON.stringify(annotation.tags) } as const
  await database
    .insertInto('tool_annotations')
    .values({ owner, tool_id, ...marks })
    .execute()
}

/** Every tag on a user's results and files, or on all, as often as it has a spelling or a company of other tags. */
export async function resultTags(database: Database, owner: string | undefined): Promise<string[]> {
  const all = database.selectFrom('annotations').select('tags').distinct().orderBy('tags')
  const rows = await (owner === undefined ? all : all.where('owner', '=', owner)).execute()
  return rows.flatMap(({ tags }): string[] => JSON.parse(tags))
}

/** Drops what belongs to results and tools that are gone. */
export async function dropOrphans(database: Database): Promise<void> {
  const noneOf = (column: string, tables: string[]): string =>
    tables.map((table) => `not exists (select 1 from ${table} where id = ${column})`).join(' and ')
  const tools = ['packages', 'workflows']
  for (const statement of [
    `delete from annotations where ${noneOf('subject_id', ['jobs', 'workflow_runs', 'sweeps'])}`,
    `delete from tool_annotations where ${noneOf('tool_id', tools)}`,
    `delete from workspace_tools where ${noneOf('tool_id', tools)}`,
    `delete from recent_tools where ${noneOf('tool_id', tools)}`,
  ]) {
    await sql.raw(statement).execute(database)
  }
}
