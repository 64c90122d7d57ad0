import type { Problem } from '../result'
import type { Port } from '../types/port-type'
import { describeType } from '../values/describe'
import { setOwn } from '../values/own-keys'
import type { Values } from '../values/value'
import { checkInputValue, takesDataUrls } from '../widgets/inputs/check-widget'
import { quote } from '../wording'
import type { GraphNode } from './graph'
import { adviceOnPorts, portNamed } from './pick'
import { withTypedText } from './run-inputs'

export function constantsOf(node: GraphNode): Values {
  return ('constants' in node && node.constants) || {}
}

/** It has a default, is not passed at all, or is a tool's file, which is then sent as null. */
export function mayBeOmitted(port: Port): boolean {
  return !port.required || port.default !== undefined || takesDataUrls(port)
}

/**
 * Checks and converts a node's constants as a job's inputs are. The value leaves out each input that null
 * gives over to its default. A problem's path is the port's name.
 */
export function checkConstants(node: GraphNode, inputs: Port[]): { value: Values; problems: Problem[] } {
  const value: Values = {}
  const problems: Problem[] = []
  // A nested workflow takes them as inputs, and converts them along its own edges.
  const goesOn = node.node_kind === 'workflow'
  for (const [name, constant] of Object.entries(constantsOf(node))) {
    const port = portNamed(inputs, name)
    const place = `${node.node_key}.${name}`
    const complain = (message: string): number => problems.push({ path: name, message })
    if (!port) complain(`${quote(node.node_key)} has no input ${quote(name)}.${adviceOnPorts(name, inputs)}`)
    else if (constant === null && mayBeOmitted(port)) continue
    else if (port.type.kind === 'file')
      complain(`${place} takes a file, so it needs an edge, not a constant.`)
    else if (constant === null && !port.type.nullable && port.type.kind !== 'object') {
      complain(`${place} has no default. It needs ${describeType(port.type)}.`)
    } else {
      const checked = checkInputValue(constant, { ...port, name: place })
      if (checked.ok)
        setOwn(value, name, goesOn ? withTypedText(checked.value, constant, port.type) : checked.value)
      else for (const { message } of checked.problems) complain(message)
    }
  }
  return { value, problems }
}
