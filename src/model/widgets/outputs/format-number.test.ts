import { expect, test } from 'bun:test'
import { formatNumber } from './format-number'

test.each([
  [16470.094, { format: 'currency' }, '£16,470.09'],
  [-5, { format: 'currency', unit: 'USD' }, '-$5.00'],
  [0.25, { format: 'currency', unit: 'per kWh' }, '£0.25 per kWh'],
  [0.25, { format: 'percent', unit: '%' }, '25%'],
  [0.263, { format: 'percent', precision: 2 }, '26.30%'],
  [48200e-8, { format: 'scientific', precision: 2, unit: 'm⁴' }, '4.82e-4 m⁴'],
  [1234.5, { precision: 2 }, '1234.50'],
  [12345678.9, {}, '12345679'],
  [2n ** 64n + 1n, { precision: 0 }, '18446744073709551617'],
  [Number.NaN, { format: 'percent' }, 'NaN'],
  [-Infinity, { format: 'currency' }, '-Infinity'],
  // What is not zero is never shown as zero.
  [0.00042, { precision: 2 }, '0.00042'],
  [-0.00042, { format: 'currency' }, '-£0.00042'],
  [1.2e-7, { format: 'percent', precision: 1 }, '1.2e-5%'],
  [0, { precision: 2 }, '0.00'],
])('%p with %j is %s', (value, display, text) => {
  const { number, unit = '' } = formatNumber(value, display)
  expect(`${number} ${unit}`.trim()).toBe(text)
})
