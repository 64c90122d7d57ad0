import type { NumberName, NumberType, PhysicalName } from '../types/port-type'

interface Quantity {
  si: string
  /** What a picker offers. */
  choices: string[]
  /** The units that results are shown in, each with the SI magnitude from which it applies. */
  shownIn: Record<string, number>
  /** The unit of a result that has no magnitude: zero or an infinity. Else the SI unit. */
  usual?: string
}

export const QUANTITIES: Record<PhysicalName, Quantity> = {
  Length: {
    si: 'm',
    choices: ['µm', 'mm', 'cm', 'm', 'km', 'in', 'ft'],
    shownIn: { µm: 0, mm: 1e-5, m: 1, km: 1e4 },
    usual: 'mm',
  },
  Area: {
    si: 'm²',
    choices: ['mm²', 'cm²', 'm²', 'in²', 'ft²'],
    shownIn: { 'mm²': 0, 'm²': 0.1 },
    usual: 'mm²',
  },
  Volume: {
    si: 'm³',
    choices: ['mm³', 'cm³', 'mL', 'L', 'm³', 'in³', 'ft³', 'gal'],
    shownIn: { 'mm³': 0, 'cm³': 1e-6, 'm³': 0.01 },
  },
  Mass: { si: 'kg', choices: ['g', 'kg', 't', 'oz', 'lb'], shownIn: { g: 0, kg: 1, t: 1e4 } },
  Density: {
    si: 'kg/m³',
    choices: ['kg/m³', 'g/cm³', 'kg/dm³', 't/mm³', 'lb/in³', 'lb/ft³'],
    shownIn: { 'kg/m³': 0 },
  },
  Time: { si: 's', choices: ['µs', 'ms', 's', 'min', 'h', 'd'], shownIn: { µs: 0, ms: 1e-3, s: 1, h: 7200 } },
  Frequency: { si: 'Hz', choices: ['Hz', 'kHz', 'MHz', 'rpm'], shownIn: { Hz: 0, kHz: 1e4, MHz: 1e6 } },
  Angle: { si: 'rad', choices: ['°', 'rad', 'mrad', 'rev'], shownIn: { '°': 0 }, usual: '°' },
  Force: {
    si: 'N',
    choices: ['N', 'daN', 'kN', 'MN', 'kgf', 'lbf', 'kip'],
    shownIn: { N: 0, kN: 1e3, MN: 1e6 },
  },
  Moment: {
    si: 'N·m',
    choices: ['N·mm', 'N·m', 'daN·m', 'kN·m', 'lbf·in', 'lbf·ft', 'kip·in', 'kip·ft'],
    shownIn: { N·mm: 0, N·m: 0.1, kN·m: 1e3, MN·m: 1e6 },
  },
  Pressure: {
    si: 'Pa',
    choices: ['Pa', 'kPa', 'MPa', 'GPa', 'mbar', 'bar', 'atm', 'psi', 'ksi'],
    shownIn: { Pa: 0, kPa: 1e3, MPa: 1e6, GPa: 1e10 },
  },
  Stress: {
    si: 'Pa',
    choices: ['Pa', 'kPa', 'MPa', 'GPa', 'N/mm²', 'psi', 'ksi'],
    shownIn: { Pa: 0, kPa: 1e3, MPa: 1e5, GPa: 1e10 },
    usual: 'MPa',
  },
  // A result may be a difference of temperatures, which °C would misstate.
  Temperature: { si: 'K', choices: ['K', '°C', '°F', '°R'], shownIn: { K: 0 } },
  Energy: {
    si: 'J',
    choices: ['J', 'kJ', 'MJ', 'Wh', 'kWh', 'ft·lbf', 'Btu'],
    shownIn: { mJ: 0, J: 0.1, kJ: 1e3, MJ: 1e6, GJ: 1e9 },
  },
  Power: { si: 'W', choices: ['W', 'kW', 'MW', 'hp'], shownIn: { mW: 0, W: 0.1, kW: 1e3, MW: 1e6 } },
  Velocity: {
    si: 'm/s',
    choices: ['mm/s', 'm/s', 'mm/min', 'm/min', 'km/h', 'in/s', 'ft/s', 'ft/min', 'mph'],
    shownIn: { 'mm/s': 0, 'm/s': 0.1 },
  },
  Acceleration: { si: 'm/s²', choices: ['mm/s²', 'm/s²', 'gn', 'in/s²', 'ft/s²'], shownIn: { 'm/s²': 0 } },
}

export const PHYSICAL_NAMES = Object.keys(QUANTITIES) as PhysicalName[]

export function isPhysical(name: string): name is PhysicalName {
  return Object.hasOwn(QUANTITIES, name)
}

function siUnitOf(name: NumberName): string | null {
  return isPhysical(name) ? QUANTITIES[name].si : null
}

/** The unit of a bare number: the stated one, else SI. Null when there is none, or it is in doubt. */
export function bareUnit(type: NumberType): string | null {
  return type.suspectedUnit === undefined ? (type.unit ?? siUnitOf(type.name)) : null
}
