import { DEFAULT_LIMITS, type Limits } from '../../../model/limits'

/** The server may allow more nodes than the default. It has the last word, on Validate and Save. */
export const EDITOR_LIMITS: Limits = { ...DEFAULT_LIMITS, workflowNodes: Number.POSITIVE_INFINITY }
