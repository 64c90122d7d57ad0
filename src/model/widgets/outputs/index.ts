export { DISPLAY_KEY, isOutputKind, OUTPUT_KINDS } from './kinds'
export { readOutput, unwrapOutput } from './read-output'
export { readOutputWidget } from './read-widget'
export type * from './shapes'
