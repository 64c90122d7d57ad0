import { DEFAULT_LIMITS, type Limits } from '../limits'
import type { Result } from '../result'
import { parseType } from '../types/parse-type'
import type { Port, PortType } from '../types/port-type'
import { applyUnits } from '../types/type-units'
import { checkValue } from '../values/check-value'
import type { InputNode, InputSpec } from './graph'

/** The type that an input node states, with its unit. */
export function typeOfInput(
  { type_expr, unit }: InputSpec,
  limits: Limits = DEFAULT_LIMITS,
): Result<PortType> {
  const parsed = parseType(type_expr, limits)
  return parsed.ok ? applyUnits(parsed.value, { unit: unit || undefined }) : parsed
}

/** An input node as a run's form shows it. `needed` says that what it feeds cannot do without it. */
export function inputPort(node: InputNode, type: PortType, needed: boolean): Port {
  const { description, required = true, default: typed = null } = node.input_spec
  const label = node.input_spec.label || node.custom_label
  const checked = typed === null ? undefined : checkValue(typed, type, node.node_key)
  return {
    name: node.node_key,
    type,
    required: (required || needed) && !checked,
    ...(label && { label }),
    ...(description && { description }),
    ...(checked?.ok && { default: checked.value }),
  }
}
