import { writeJson } from '../../model/json'
import { formatType } from '../../model/types/format-type'
import type { Port } from '../../model/types/port-type'
import { applyUnits, flagSuspectedUnits } from '../../model/types/type-units'
import { withArticle } from '../../model/wording'
import { type Findings, withLines } from './findings'
import type { FunctionSpec, Side } from './manifest/manifest'

/** Marks the ports whose name or description hints at a unit that the manifest does not state, and warns. */
export function flagUnitDoubts(ports: Port[], side: Side, spec: FunctionSpec, findings: Findings): Port[] {
  return ports.map((unflagged) => {
    const { port, doubts } = flagSuspectedUnits(unflagged)
    for (const { path, typeName, unit } of doubts) {
      const headline =
        `${spec.name}: "${path}" seems to be in ${unit}, but ${withArticle(typeName)} with no stated unit is in SI. ` +
        'Until its unit is stated, none is shown or converted.'
      const forPackage = [
        `For every ${typeName}, write under "package":`,
        `  units: { ${typeName}: ${unit} }`,
      ]
      const portTakesUnit = path === port.name && applyUnits(unflagged.type, { unit }).ok
      const forPort = ['For this port, write:', `  ${lineWithUnit(port, unit)}`]
      const place = spec.portPlaces[side].get(port.name) ?? spec.place
      findings.warn(
        'units_stated',
        place,
        withLines(headline, portTakesUnit ? [...forPort, ...forPackage] : forPackage),
      )
    }
    return port
  })
}

/** The port as a line of the manifest, with all else that it says. */
function lineWithUnit(port: Port, unit: string): string {
  const kept = {
    description: port.description,
    label: port.label,
    default: port.defaultInCode ? undefined : port.default,
    required: port.required || port.default !== undefined ? undefined : false,
  }
  const others = Object.entries(kept).map(([key, value]) =>
    value === undefined ? '' : `, ${key}: ${writeJson(value)}`,
  )
  return `${port.name}: { type: ${formatType(port.type)}, unit: ${unit}${others.join('')} }`
}
