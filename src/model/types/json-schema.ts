import type { JsonSchema } from '../definition'
import type { Port } from './port-type'
import { readSchema } from './read-schema'

export { schemaFromPorts } from './write-schema'

/** One port for each property of an object's schema. What it cannot understand accepts any value. */
export function portsFromSchema(schema: JsonSchema): Port[] {
  return readSchema(schema).ports
}
