import { z } from 'zod'
import {
  LINE_KINDS,
  LONGEST_LABEL,
  LONGEST_NAME,
  MOST_TAGS,
  SUBJECT_KINDS,
} from '../../model/library/annotation'
import { FILE_KINDS } from '../../model/library/file-kinds'
import { LONGEST_QUERY } from '../../model/library/words'
import { count, flag, pageSize, timestamp } from './common'
import { jobStatusSchema, jobSummarySchema } from './jobs'
import { sweepSummarySchema } from './sweeps'
import { runSummarySchema } from './workflows'

const MOST_TOOLS_AT_ONCE = 1000

const oneLine = (longest: number): z.ZodString =>
  z
    .string()
    .trim()
    .max(longest, `Keep it to ${longest} characters`)
    .refine(
      (text) => text.isWellFormed() && !/\p{Cc}/u.test(text),
      'Write it on one line, with no control characters',
    )

const name = oneLine(LONGEST_NAME).refine((text) => !/^\.*$/.test(text), 'Give it a name')
const tag = name.refine((text) => !text.includes(','), 'A tag has no comma in it; give each tag by itself')
const tags = z.array(tag).max(MOST_TAGS, `Give at most ${MOST_TAGS} tags`)

const annotation = { starred: z.boolean(), label: z.string().nullable(), tags: z.array(z.string()) }

export const annotationSchema = z
  .object({
    kind: z.enum(SUBJECT_KINDS),
    id: z.string().describe('For a file, that of its job.'),
    path: z.string().nullable().describe('Of a file, such as `outputs/plot`.'),
    ...annotation,
  })
  .meta({ id: 'Annotation' })

export const annotationChangeSchema = z.strictObject({
  starred: z.boolean().optional().describe('A tool with a star is a favourite.'),
  label: oneLine(LONGEST_LABEL).nullish().describe('Null or empty removes it.'),
  tags: tags.optional().describe('Replaces them all.'),
  add_tags: tags.optional(),
  remove_tags: tags.optional(),
})

const day = z.iso.date('Give a day, such as 2026-03-01').optional()

export const mineFlag = flag.describe("Only the caller's own. Only an administrator sees more.")

const searchQuery = z.object({
  q: z.string().max(LONGEST_QUERY).optional().describe('Words that must all be there, or an id.'),
  package: z.string().optional().describe('A package id or name, or with a version only that one.'),
  function: z.string().optional(),
  starred: flag.describe('Only what has a star.'),
  mine: mineFlag,
  tag: z.string().optional(),
  since: day.describe('The first day, in UTC.'),
  until: day.describe('The last day, in UTC.'),
  limit: pageSize.default(50),
  offset: count.default(0),
})

export const historyQuery = searchQuery.extend({
  kind: z.enum(LINE_KINDS).optional(),
  workflow: z.string().optional().describe('A workflow id or slug, or with a version only that one.'),
  status: jobStatusSchema.optional(),
  nested: flag.describe('Also what is behind the lines: the jobs of runs and sweeps.'),
  parent_id: z.guid().optional().describe('Only what is behind this run or sweep.'),
})

export const filesQuery = searchQuery.extend({
  type: z
    .string()
    .optional()
    .describe(`An extension, or one of ${FILE_KINDS.join(', ')}.`),
  job_id: z.guid().optional(),
})

const lineSchema = z.union([
  jobSummarySchema.extend({ kind: z.literal('job'), ...annotation }),
  runSummarySchema.extend({ kind: z.literal('run'), ...annotation }),
  sweepSummarySchema.extend({ kind: z.literal('sweep'), ...annotation }),
])

export const historySchema = z.object({ lines: z.array(lineSchema), total: z.int() })

const libraryFileSchema = z
  .object({
    job_id: z.string(),
    path: z.string().describe('Within its job, such as `outputs/plot` or `artifacts/mesh.stl`.'),
    filename: z.string(),
    type: z.enum(FILE_KINDS),
    size: z.int(),
    sha256: z.string(),
    uri: z.string(),
    thumbnail_uri: z.string().nullable(),
    package_name: z.string(),
    function_name: z.string(),
    created_at: timestamp,
    ...annotation,
  })
  .meta({ id: 'LibraryFile' })

export const fileListSchema = z.object({ files: z.array(libraryFileSchema), total: z.int() })

const toolSchema = z.object({ kind: z.enum(['package', 'workflow']), id: z.string(), name: z.string() })

export const workspaceSchema = z
  .object({ id: z.string(), name: z.string(), tools: z.array(toolSchema) })
  .meta({ id: 'Workspace' })

export const workspaceListSchema = z.object({ workspaces: z.array(workspaceSchema) })

const toolNames = z
  .array(z.string())
  .max(MOST_TOOLS_AT_ONCE)
  .describe('Names or ids of packages and workflows. `workflow:NAME` is always a workflow.')

export const newWorkspaceSchema = z.strictObject({ name, tools: toolNames.default([]) })

export const workspaceChangeSchema = z.strictObject({
  name: name.optional(),
  add_tools: toolNames.optional(),
  remove_tools: toolNames.optional(),
})

export const librarySchema = workspaceListSchema.extend({
  tools: z
    .array(toolSchema.extend({ starred: z.boolean(), tags: z.array(z.string()) }))
    .describe('Those with a star or tags. The tags of a manifest are in its package.'),
  recent: z.array(toolSchema.extend({ function_name: z.string().nullable(), used_at: timestamp })),
  tags: z.array(z.string()).describe('Those on results and files.'),
})

export type AnnotationView = z.infer<typeof annotationSchema>
export type HistoryQuery = z.infer<typeof historyQuery>
export type HistoryLine = z.infer<typeof lineSchema>
export type History = z.infer<typeof historySchema>
export type LibraryFile = z.infer<typeof libraryFileSchema>
export type LibraryFiles = z.infer<typeof fileListSchema>
export type WorkspaceView = z.infer<typeof workspaceSchema>
export type WorkspaceList = z.infer<typeof workspaceListSchema>
export type WorkspaceChange = z.infer<typeof workspaceChangeSchema>
export type LibraryView = z.infer<typeof librarySchema>
