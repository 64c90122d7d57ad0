/** What takes room in a home, and how it is called. */
export const DISK_KINDS = {
  database: 'Database',
  files: 'Files and sources',
  images: 'Container images',
  data: 'Lasting data',
  apps: 'Installed apps and their logs',
  environments: 'Python environments',
  replaced: 'Replaced by a restore',
  caches: 'Caches and work under way',
} as const

export type DiskKind = keyof typeof DISK_KINDS

/** The same for one package. */
export const PACKAGE_KINDS = {
  history: 'History',
  files: 'Files',
  source: 'Source',
  data: 'Data',
  images: 'Images',
} as const
