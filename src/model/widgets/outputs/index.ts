export { DISPLAY_KEY, isOutputKind, isScalarKind, OUTPUT_KINDS, SCALAR_OUTPUT_KINDS } from './kinds'
export { readOutput, unwrapOutput } from './read-output'
export { readOutputWidget } from './read-widget'
export type * from './shapes'
