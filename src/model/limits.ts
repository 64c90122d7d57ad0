import { grouped } from './wording'

const MB = 1024 * 1024

/** Every limit, with the environment variable that sets it. `scale` turns the setting into the limit. */
export const LIMIT_SETTINGS = {
  archiveBytes: { variable: 'TOOLCRIB_MAX_ARCHIVE_MB', default: 50, scale: MB },
  unpackedBytes: { variable: 'TOOLCRIB_MAX_UNPACKED_MB', default: 500, scale: MB },
  packageFiles: { variable: 'TOOLCRIB_MAX_PACKAGE_FILES', default: 20_000, scale: 1 },
  gitSeconds: { variable: 'TOOLCRIB_MAX_GIT_SECONDS', default: 120, scale: 1 },
  manifestBytes: { variable: 'TOOLCRIB_MAX_MANIFEST_MB', default: 1, scale: MB },
  jsonBytes: { variable: 'TOOLCRIB_MAX_JSON_MB', default: 32, scale: MB },
  nesting: { variable: 'TOOLCRIB_MAX_NESTING', default: 64, scale: 1 },
  uploadBytes: { variable: 'TOOLCRIB_MAX_UPLOAD_MB', default: 2048, scale: MB },
  datasetBytes: { variable: 'TOOLCRIB_MAX_DATASET_MB', default: 5120, scale: MB },
  datasetFiles: { variable: 'TOOLCRIB_MAX_DATASET_FILES', default: 100_000, scale: 1 },
  logBytes: { variable: 'TOOLCRIB_MAX_LOG_MB', default: 10, scale: MB },
  jobFiles: { variable: 'TOOLCRIB_MAX_JOB_FILES', default: 10_000, scale: 1 },
  workflowNodes: { variable: 'TOOLCRIB_MAX_WORKFLOW_NODES', default: 2000, scale: 1 },
  seekRuns: { variable: 'TOOLCRIB_MAX_SEEK_RUNS', default: 500, scale: 1 },
  sweepRows: { variable: 'TOOLCRIB_MAX_SWEEP_ROWS', default: 1_000_000, scale: 1 },
  workbookCells: { variable: 'TOOLCRIB_MAX_WORKBOOK_CELLS', default: 500_000, scale: 1 },
  workbookFormulas: { variable: 'TOOLCRIB_MAX_WORKBOOK_FORMULAS', default: 50_000, scale: 1 },
  workbookReads: { variable: 'TOOLCRIB_MAX_WORKBOOK_READS', default: 20_000_000, scale: 1 },
  notebookCells: { variable: 'TOOLCRIB_MAX_NOTEBOOK_CELLS', default: 500, scale: 1 },
  importSeconds: { variable: 'TOOLCRIB_MAX_IMPORT_SECONDS', default: 90, scale: 1 },
  artifactBytes: { variable: 'TOOLCRIB_MAX_ARTIFACTS_MB', default: 10_240, scale: MB },
  warmTools: { variable: 'TOOLCRIB_MAX_WARM_TOOLS', default: 5, scale: 1 },
  waitingJobs: { variable: 'TOOLCRIB_MAX_WAITING_JOBS', default: 100_000, scale: 1 },
  userJobs: { variable: 'TOOLCRIB_MAX_USER_JOBS', default: 1000, scale: 1 },
  imageBytes: { variable: 'TOOLCRIB_MAX_IMAGE_MB', default: 20_480, scale: MB },
  imageFiles: { variable: 'TOOLCRIB_MAX_IMAGE_FILES', default: 1_000_000, scale: 1 },
  buildSeconds: { variable: 'TOOLCRIB_MAX_BUILD_SECONDS', default: 3600, scale: 1 },
  jobCpu: { variable: 'TOOLCRIB_MAX_JOB_CPU', default: 4, scale: 1 },
  jobMemoryMb: { variable: 'TOOLCRIB_MAX_JOB_MEMORY_MB', default: 8192, scale: 1 },
  jobSeconds: { variable: 'TOOLCRIB_MAX_JOB_SECONDS', default: 1800, scale: 1 },
  scheduleHistory: { variable: 'TOOLCRIB_MAX_SCHEDULE_HISTORY', default: 200, scale: 1 },
  cronFiles: { variable: 'TOOLCRIB_MAX_CRON_FILES', default: 100, scale: 1 },
  cronLoadSeconds: { variable: 'TOOLCRIB_MAX_CRON_LOAD_SECONDS', default: 10, scale: 1 },
  cronSeconds: { variable: 'TOOLCRIB_MAX_CRON_SECONDS', default: 3600, scale: 1 },
  signInAttempts: { variable: 'TOOLCRIB_MAX_SIGN_IN_ATTEMPTS', default: 10, scale: 1 },
  tokenDays: { variable: 'TOOLCRIB_MAX_TOKEN_DAYS', default: 365, scale: 1 },
} as const

export type LimitName = keyof typeof LIMIT_SETTINGS
export type Limits = Record<LimitName, number>

export const DEFAULT_LIMITS = Object.fromEntries(
  Object.entries(LIMIT_SETTINGS).map(([name, setting]) => [name, setting.default * setting.scale]),
) as Limits

/**
 * Names a limit and its setting, for the end of a refusal.
 * @example describeLimit(limits, 'archiveBytes') // 'the limit of 50 MB (TOOLCRIB_MAX_ARCHIVE_MB raises it)'
 */
export function describeLimit(limits: Limits, name: LimitName): string {
  const { variable, scale } = LIMIT_SETTINGS[name]
  const amount = grouped(limits[name] / scale)
  return `the limit of ${amount}${scale === MB ? ' MB' : ''} (${variable} raises it)`
}
