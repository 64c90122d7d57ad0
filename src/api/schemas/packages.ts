import { z } from 'zod'
import { ALL_HOST_REACHES } from '../../model/host-reach'
import type { Port } from '../../model/types/port-type'
import { appSchema } from './apps'
import { accessFields, reportSchema, timestamp, values } from './common'

const portSummaries = z.record(
  z.string(),
  z.object({
    type: z.union([z.string(), values]).describe('A type expression, or a struct as an object.'),
    description: z.string().nullable(),
    required: z.boolean(),
    unit: z.string().nullable().describe('The unit of a bare number.'),
  }),
)

const ports = z
  .custom<Port[]>(Array.isArray)
  .meta({ type: 'array', items: { type: 'object', additionalProperties: true } })

export const functionSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    description: z.string(),
    version: z.string(),
    handler: z.string().nullable(),
    entrypoint: z.array(z.string()).nullable(),
    checksum: z.string(),
    status: z.literal('ready'),
    io_spec: z
      .object({ inputs: portSummaries, outputs: portSummaries })
      .nullable()
      .describe('Null where the ports were only inferred.'),
    inputs_schema: values,
    outputs_schema: values,
    ports: z
      .object({ inputs: ports, outputs: ports })
      .describe('The ports in order, declared or inferred, with units and constraints at every depth.'),
    layout: z.enum(['form', 'split', 'chat']),
    accepts_unknown_inputs: z.boolean(),
    package_id: z.string(),
    package_name: z.string(),
    version_id: z.string(),
    cpu: z.number(),
    memory_mb: z.number(),
    timeout: z.number(),
  })
  .meta({ id: 'Function' })

export const packageSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    ...accessFields,
    title: z.string().nullable(),
    icon: z.string().nullable(),
    category: z.string().nullable().describe('A `/` nests categories.'),
    optional_groups: z.array(z.string()).describe('Dependency groups that its settings can turn on.'),
    missing_secrets: z.array(z.string()).describe('The required secrets that are not set.'),
    version: z.string().nullable().describe('Null only for a live folder that does not load.'),
    version_id: z.string().nullable(),
    status: z.enum(['ready', 'deploying', 'error']),
    error: z.string().nullable().describe('Why the status is `error`. The report has the details.'),
    format: z.string().nullable(),
    description: z.string(),
    author: z.string().nullable(),
    license: z.string().nullable(),
    tags: z.array(z.string()),
    is_archived: z.boolean(),
    is_yanked: z.boolean(),
    is_draft: z.boolean().describe('The version came from a folder that was run or served, not deployed.'),
    live_folder: z.string().nullable().describe('The folder, while `serve --tools` serves it.'),
    report_overall: z.enum(['pass', 'warn', 'fail']),
    functions: z.array(functionSchema),
    app: z
      .union([appSchema, z.null()])
      .describe('The app that the package offers, as it is now, whichever version this is.'),
    app_elsewhere: z.boolean().describe('It is an app that another server runs, so `app` is null here.'),
    created_at: timestamp,
    updated_at: timestamp,
  })
  .meta({ id: 'Package' })

export const packageListSchema = z.object({ packages: z.array(packageSchema), total: z.int() })

const versionSchema = z
  .object({
    id: z.string(),
    version: z.string(),
    checksum: z.string(),
    origin: z.string().describe('Where the files came from: a folder or zip name, or a git URL and commit.'),
    is_latest: z.boolean(),
    is_yanked: z.boolean(),
    deployment_qualified: z.boolean(),
    report_overall: z.enum(['pass', 'warn', 'fail']),
    interpreter: z.string(),
    dependencies: z.array(z.string()),
    created_at: timestamp,
  })
  .meta({ id: 'Version' })

export const versionListSchema = z.object({ versions: z.array(versionSchema), total: z.int() })

export const readmeSchema = z.object({ markdown: z.string().nullable() })

export const deployReplySchema = z
  .object({
    package: packageSchema,
    functions_deployed: z.int(),
    validation_results: reportSchema,
    deployment_qualified: z.boolean(),
    unchanged: z.boolean().describe('The same content was deployed before, so nothing changed.'),
  })
  .meta({ id: 'DeployReply' })

export const gitSourceSchema = z.object({
  git_url: z.string().min(1),
  git_ref: z.string().nullish(),
  git_token: z.string().nullish(),
})

export const permissionsSchema = z.object({
  owners: z.array(z.string()).describe('The caller, and then their organisations.'),
  may_deploy: z.array(z.enum(ALL_HOST_REACHES)).describe("Of what reaches the server's network."),
})

export const removalSchema = z.object({ name: z.string(), versions: z.int(), jobs: z.int() })

export type FunctionView = z.infer<typeof functionSchema>
export type PackageView = z.infer<typeof packageSchema>
export type PackageList = z.infer<typeof packageListSchema>
export type VersionView = z.infer<typeof versionSchema>
export type VersionList = z.infer<typeof versionListSchema>
export type Readme = z.infer<typeof readmeSchema>
export type DeployReply = z.infer<typeof deployReplySchema>
export type Permissions = z.infer<typeof permissionsSchema>
export type Removal = z.infer<typeof removalSchema>
export type GitSourceBody = z.infer<typeof gitSourceSchema>
