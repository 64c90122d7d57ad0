import { describe, expect, test } from 'bun:test'
import { messagesIn, portOf, typeOf, valueIn } from './parse-type.test-support'
import { applyUnits, checkPackageUnits, flagSuspectedUnits, unitOf } from './type-units'
import { leavesOf } from './walk-type'

const unitsOf = (expression, stated) =>
  leavesOf(valueIn(applyUnits(typeOf(expression), stated))).map(({ unit }) => unit)

describe('applyUnits', () => {
  test("puts the port's unit before the package's, on the leaves of its dimension", () => {
    const stated = { unit: 'in', packageUnits: { Length: 'mm', Stress: 'MPa' } }
    expect(unitsOf('list[{d: Length, s: Stress, p: Pressure, ratio: Float}]', stated)).toEqual([
      ...['in', 'MPa'],
      ...[undefined, undefined],
    ])
  })

  test('gives a vector its own entry, else that of its components', () => {
    expect(unitsOf('Torsor', { packageUnits: { Force: 'N', Force3: 'kN', Moment: 'N·mm' } })).toEqual([
      'kN',
      'N·mm',
    ])
  })

  test.each(['N/mm', 'dB', 'T', 'MPa√m', 'EUR/kg'])('gives plain numbers the unit %s', (unit) => {
    expect(unitsOf('list[Float]', { unit })).toEqual([unit])
  })

  test('takes a dash for no unit', () => {
    expect(unitsOf('Float', { unit: '-' })).toEqual([undefined])
  })

  test.each([
    ['Length', 'kN', 'kN is not a unit of Length: it measures a Force. Use a unit such as m.'],
    ['list[Force]', 'lb', 'lb is not a unit of Force: it measures a Mass. Did you mean "lbf"?'],
    ['Length', 'cubit', '"cubit" is not a known unit. Use a unit such as m.'],
    ['Float', 'KN', '"KN" is not a known unit. Letter case matters. Did you mean "kN"?'],
    ['Torsor', 'mm', 'No field of Torsor has a physical type that mm measures.'],
    ['{x: Float}', 'mm', 'No field of {x: Float} has a physical type that mm measures.'],
    ['String', 'mm', 'String holds no quantity, so it cannot have the unit mm.'],
    ['Length', ' ', 'The unit is empty. State one, or leave it out.'],
  ])('refuses a %s in %p', (expression, unit, message) => {
    expect(messagesIn(applyUnits(typeOf(expression), { unit }))).toEqual([message])
  })
})

test('checkPackageUnits reports every faulty entry', () => {
  expect(checkPackageUnits({ Length: 'mm', Force3: 'kN', Stres: 'MPa', Mass: 'N', Float: 'mm' })).toEqual([
    { path: 'Stres', message: '"Stres" is not a physical type. Did you mean "Stress"?' },
    { path: 'Mass', message: 'N is not a unit of Mass: it measures a Force. Use a unit such as kg.' },
    { path: 'Float', message: 'Float has no single dimension, so each Float port states its unit itself.' },
  ])
})

test('unitOf gives the one unit of a type', () => {
  expect(unitOf(typeOf('list[Moment3]'))).toBe('N·m')
  expect(unitOf(typeOf('Length', { unit: 'mm' }))).toBe('mm')
  for (const type of [
    typeOf('Torsor'),
    typeOf('Float'),
    typeOf('String'),
    typeOf('Length', { suspectedUnit: 'mm' }),
  ]) {
    expect(unitOf(type)).toBeNull()
  }
})

// biome-ignore format: tables
describe('flagSuspectedUnits', () => {
  const suspected = (name, type, description) => flagSuspectedUnits(portOf(name, type, { description })).doubts.map(({ unit }) => unit)

  test.each([
    ['diameter_mm', 'Length', 'mm'], ['d_mm_max', 'Length', 'mm'], ['diameterMm', 'Length', 'mm'], ['span_inches', 'Length', 'in'],
    ['stress_mpa', 'Stress', 'MPa'], ['yieldMPa', 'Stress', 'MPa'], ['sigma_n_per_mm2', 'Stress', 'N/mm²'], ['F_kN', 'Force', 'kN'],
    ['load_lbs', 'Force', 'lbf'], ['torque_knm', 'Moment', 'kN·m'], ['torque_in_lb', 'Moment', 'lbf·in'], ['area_mm2', 'Area', 'mm²'],
    ['temp_c', 'Temperature', '°C'], ['t_deg_f', 'Temperature', '°F'], ['angle_deg', 'Angle', '°'], ['rpm', 'Frequency', 'rpm'],
    ['omega_rad_s', 'Frequency', 'rad/s'], ['speed_kmh', 'Velocity', 'km/h'], ['p_bar', 'Pressure', 'bar'], ['loads_kn', 'list[Force3]', 'kN'],
  ])('doubts the name %s', (name, type, unit) => {
    expect(suspected(name, type)).toEqual([unit])
  })

  test.each([
    ['Yield strength in MPa.', 'Stress', 'MPa'], ['Load [kN]', 'Force', 'kN'], ['Diameter (mm)', 'Length', 'mm'],
    ['Diameter (in mm) of the bolt', 'Length', 'mm'], ['Diameter, mm', 'Length', 'mm'], ['Diameter mm', 'Length', 'mm'],
    ['Span (in)', 'Length', 'in'], ['Span in inches', 'Length', 'in'], ['Diamètre en mm', 'Length', 'mm'],
    ['Depth in the wall in millimetres', 'Length', 'mm'], ['Ambient, in degrees Celsius', 'Temperature', '°C'],
    ['Torque in kN m about x', 'Moment', 'kN·m'], ['Strength in daN/mm²', 'Stress', 'daN/mm²'], ['Duration in min', 'Time', 'min'],
  ])('doubts the description %p', (description, type, unit) => {
    expect(suspected('x', type, description)).toEqual([unit])
  })

  test.each([
    ['d_min', 'Length'], ['t_min', 'Time'], ['force_in', 'Force'], ['d_in', 'Length'], ['length_m', 'Length'], ['torque_nm', 'Moment'],
    ['torque_n_m', 'Moment'], ['speed_m_s', 'Velocity'], ['T_c', 'Temperature'], ['p_atm', 'Pressure'], ['sigma_bar', 'Stress'],
    ['cm_offset', 'Length'], ['height_dam', 'Length'], ['force_at_10_mm', 'Force'], ['ratio_mm', 'Float'], ['x_constructor', 'Length'],
  ])('trusts the name %s', (name, type) => {
    expect(suspected(name, type)).toEqual([])
  })

  test.each([
    ['Depth in the wall', 'Length'], ['Distance pushed in', 'Length'], ['Deflection in in-plane bending', 'Length'],
    ['Length in m (drawings give it in mm)', 'Length'], ['At most 20 mm', 'Length'], ['Force in N', 'Force'],
    ['Axial stress in bar 3', 'Stress'], ['Force at the tip (mm)', 'Force'], ['Torque [Nm]', 'Moment'],
  ])('trusts the description %p', (description, type) => {
    expect(suspected('x', type, description)).toEqual([])
  })

  test('marks the fields of a struct, the nearest name deciding', () => {
    const given = portOf('bolt', '{d_mm: Length, span_m: Length, p: Length, f: Force}', { description: 'Sizes in cm' })
    const { port, doubts } = flagSuspectedUnits(given)
    expect(doubts).toEqual([
      { path: 'bolt.d_mm', typeName: 'Length', unit: 'mm' },
      { path: 'bolt.p', typeName: 'Length', unit: 'cm' },
    ])
    expect(leavesOf(port.type).map(({ suspectedUnit }) => suspectedUnit)).toEqual(['mm', undefined, 'cm', undefined])
  })

  test('a stated unit ends the doubt', () => {
    expect(flagSuspectedUnits(portOf('d_mm', 'Length', { unit: 'mm' })).doubts).toEqual([])
  })
})
