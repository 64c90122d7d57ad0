import type { Mime } from 'mime'

// Building its tables takes long enough to show in a command's start, and few commands need them.
const tables = (): Mime => require('mime').default

/** Of a file name, or of an extension alone. */
export const mediaTypeOf = (name: string): string | null => tables().getType(name)

export const extensionFor = (mediaType: string): string | null => tables().getExtension(mediaType)
