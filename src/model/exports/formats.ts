export const EXPORT_FORMATS = ['csv', 'xlsx', 'json', 'png', 'svg'] as const

export type ExportFormat = (typeof EXPORT_FORMATS)[number]

export const asExportFormat = (text: unknown): ExportFormat | undefined =>
  EXPORT_FORMATS.find((format) => format === String(text).toLowerCase())
